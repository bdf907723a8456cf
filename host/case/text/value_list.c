#include "host/case/text/value_list.h"

#include "host/base/memory.h"
#include "host/base/text/nearest_name.h"
#include "host/case/formula/words.h"
#include "host/case/text/characters.h"

#define OPERATOR_SIGNS "+-*/^<>=!&|?:"

static bool ends_in_function(const char *item, const char *end) {
    const char *start = end;
    while (start > item && (starts_name(start[-1]) || is_digit(start[-1])))
        start--;
    SCOPED char *name = text_format("%.*s", (int)(end - start), start);
    return name_index(name, function_names) >= 0;
}

static bool blanks_separate(const char *item, const char *blanks) {
    const char *next = skip_blanks(blanks);
    if (is_one_of(blanks[-1], OPERATOR_SIGNS))
        return false;
    if (is_one_of(*next, "+-"))
        return !is_one_of(next[1], BLANKS);
    if (*next == '(')
        return !ends_in_function(item, blanks);
    return !is_one_of(*next, OPERATOR_SIGNS);
}

/* `item` starts with no blank. */
static size_t item_length(const char *item) {
    const char *at = item;
    for (int depth = 0; *at;) {
        const bool is_blank = is_one_of(*at, BLANKS);
        if (depth <= 0 && (*at == ',' || (is_blank && blanks_separate(item, at))))
            break;
        depth += (*at == '(') - (*at == ')');
        at = is_blank ? skip_blanks(at) : at + 1;
    }
    return (size_t)(at - item);
}

/* Lists come pasted from Python and MATLAB too. */
static char *without_brackets(char *text) {
    const size_t length = strlen(text);
    if (length < 2 || text[0] != '[' || text[length - 1] != ']')
        return text;
    text[length - 1] = '\0';
    return trim_blanks(text + 1);
}

DsemStatus value_list_split(char *text, bool leading_word, ValueList *list) {
    bool has_comma_in_digits = false;
    bool has_blank_separator = false;
    list->count = 0;
    for (char *item = without_brackets(text); *item;) {
        const bool is_word = leading_word && !list->count;
        char *end = item + (is_word ? strcspn(item, "," BLANKS) : item_length(item));
        if (end == item)
            return FAIL(DSEM_BAD_INPUT, "an item is missing before a comma.");
        if (list->count == KEY_LIST_CAPACITY + leading_word)
            return FAIL(DSEM_BAD_INPUT, "the list is too long. The limit is %d numbers.", KEY_LIST_CAPACITY);
        char *next = end + strspn(end, BLANKS);
        if (*next == ',')
            next += 1 + strspn(next + 1, BLANKS);
        has_comma_in_digits |= *end == ',' && is_digit(end[-1]) && is_digit(end[1]);
        has_blank_separator |= next > end && is_one_of(next[-1], BLANKS);
        *end = '\0';
        list->items[list->count++] = item;
        item = next;
    }
    if (has_comma_in_digits && has_blank_separator)
        return FAIL(DSEM_BAD_INPUT,
                    "a comma between digits may be a decimal comma. Write 0.5, not 0,5; if it "
                    "separates items, put a blank after it.");
    return DSEM_OK;
}

bool value_list_may_be_one_number(const char *text) {
    const char *comma = text + strspn(text, "+-0123456789");
    return comma > text && *comma == ',' && is_digit(comma[1]) && !strpbrk(comma + 1, ",." BLANKS);
}
