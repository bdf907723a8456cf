#include "host/models/inflow/columns.h"

#include <ctype.h>
#include <stdio.h>
#include <string.h>

#include "host/base/memory.h"
#include "host/base/text/nearest_name.h"

#define LETTERS "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ"

/* By meaning. */
static const char *const names[COLUMN_MEANINGS + 1] = {
    "u",  "v",  "w",        "rho",      "temperature", "uu", "vv",     "ww", "uv",
    "uw", "vw", "length_x", "length_y", "length_z",    "y",  "length", NULL};

/* Other spellings, as `plain_word` leaves them. */
static const char *const aliases[][2] = {{"height", "y"},
                                         {"d", "y"},
                                         {"distance", "y"},
                                         {"walldistance", "y"},
                                         {"ux", "u"},
                                         {"uy", "v"},
                                         {"uz", "w"},
                                         {"velocity", "u"},
                                         {"density", "rho"},
                                         {"t", "temperature"},
                                         {"temp", "temperature"},
                                         {"u2", "uu"},
                                         {"v2", "vv"},
                                         {"w2", "ww"},
                                         {"vu", "uv"},
                                         {"wu", "uw"},
                                         {"wv", "vw"},
                                         {"ruu", "uu"},
                                         {"rvv", "vv"},
                                         {"rww", "ww"},
                                         {"ruv", "uv"},
                                         {"ruw", "uw"},
                                         {"rvw", "vw"},
                                         {"rxx", "uu"},
                                         {"ryy", "vv"},
                                         {"rzz", "ww"},
                                         {"rxy", "uv"},
                                         {"rxz", "uw"},
                                         {"ryz", "vw"},
                                         {"l", "length"},
                                         {"lx", "length_x"},
                                         {"ly", "length_y"},
                                         {"lz", "length_z"},
                                         {"lengthx", "length_x"},
                                         {"lengthy", "length_y"},
                                         {"lengthz", "length_z"}};

const char *column_meaning_name(int meaning) {
    return names[meaning];
}

static bool remove_affix(char *word, const char *affix) {
    const size_t length = strlen(word);
    const size_t affix_length = strlen(affix);
    if (length <= affix_length)
        return false;
    if (!strncmp(word, affix, affix_length))
        memmove(word, word + affix_length, length - affix_length);
    else if (strcmp(word + length - affix_length, affix) != 0)
        return false;
    word[length - affix_length] = '\0';
    return true;
}

/* Letters and digits, without a divisor or the mark of a Favre mean: `<u''v''>_f` and `uv/U0^2` give uv. */
static void plain_word(const char *title, char *word) {
    size_t length = 0;
    for (const char *at = title; *at && *at != '/' && strcmp(at, "_f") != 0; at++)
        if (isalnum((unsigned char)*at))
            word[length++] = (char)tolower((unsigned char)*at);
    word[length] = '\0';
    static const char *const decorations[] = {"plus", "mean", "avg", "bar"};
    for (int i = 0; i < COUNT_OF(decorations); i++)
        remove_affix(word, decorations[i]);
}

static bool has_mark(const char *title, const char *const *marks) {
    for (; *marks; marks++)
        if (strstr(title, *marks))
            return true;
    return false;
}

static Column column_called(const char *title) {
    Column column = {0};
    char word[sizeof column.title];
    (void)snprintf(column.title, sizeof column.title, "%s", title);
    plain_word(column.title, word);
    const bool says_rms = remove_affix(word, "rms");
    const char *name = word;
    for (int i = 0; i < COUNT_OF(aliases); i++)
        name = strcmp(word, aliases[i][0]) ? name : aliases[i][1];
    column.meaning = name_index(name, names);
    column.is_negated =
        title[strspn(title, "<{")] == '-' || has_mark(title, (const char *[]){"\u2212", NULL});

    /* A lone u' is an rms, and not the mean. */
    const bool is_primed = has_mark(title, (const char *[]){"'", "\u2032", "\u2033", "\u2019", NULL});
    if (column.meaning >= CURVE_VELOCITY && column.meaning < CURVE_DENSITY && (says_rms || is_primed)) {
        column.meaning += CURVE_STRESS - CURVE_VELOCITY;
        column.is_rms = !strstr(title, "\u00B2");
    } else if (says_rms || (is_primed && column.meaning < CURVE_STRESS)) {
        column.meaning = COLUMN_UNKNOWN;
    }
    return column;
}

/* Cuts the next title from `*rest`, without its quotes and its unit in brackets. */
static char *next_title(char **rest, const char *separators) {
    char *title = *rest;
    char *to = title;
    char *at = title + strspn(title, " ");
    const char quote = *at == '"' || *at == '\'' ? *at++ : '\0';
    bool is_quoted = quote;
    for (int depth = 0; *at && (is_quoted || depth > 0 || !strchr(separators, *at)); at++) {
        const bool closes = is_quoted && *at == quote && (!at[1] || strchr(" \t,;", at[1]));
        is_quoted &= !closes;
        depth += *at == '(' || *at == '[';
        if (depth == 0 && !closes)
            *to++ = *at;
        depth -= depth > 0 && (*at == ')' || *at == ']');
    }
    *rest = *at ? at + 1 : NULL;
    while (to > title && to[-1] == ' ')
        to--;
    *to = '\0';
    return title;
}

/* Stores at most `capacity` columns, and counts all but the empty ones at the end. */
static int split(const char *line, const char *separators, int capacity, Column *columns) {
    SCOPED char *copy = text_format("%s", line);
    const bool keeps_empty = !strchr(separators, ' ');
    int count = 0;
    for (int i = 0; i < capacity; i++)
        columns[i] = (Column){.meaning = COLUMN_UNKNOWN};
    int place = 0;
    for (char *rest = copy; rest;) {
        const char *title = next_title(&rest, separators);
        if (*title && place < capacity)
            columns[place] = column_called(title);
        place += *title || keeps_empty;
        count = *title ? place : count;
    }
    return count;
}

/* It has a title for each column, and if `must_be_known` it names the height and something else. Titles
 * between commas, semicolons or tabs may be empty, or stand over empty columns. */
static bool is_heading(const char *line, bool must_be_known, int capacity, Column *columns) {
    static const char *const ways[] = {";", ",", "\t", " \t,"};
    line += strspn(line, " #%!;/");
    const char *label_end = strpbrk(line, "=:");
    if (label_end && (!strncasecmp(line, "variables", strlen("variables")) ||
                      !strncasecmp(line, "columns", strlen("columns"))))
        line = label_end + 1;
    for (int way = 0; way < COUNT_OF(ways); way++) {
        const bool is_last = way == COUNT_OF(ways) - 1;
        const int count = split(line + (is_last ? 0 : strspn(line, " \t")), ways[way], capacity, columns);
        bool has_height = false;
        bool has_more = false;
        for (int i = 0; i < capacity; i++) {
            has_height |= columns[i].meaning == COLUMN_HEIGHT;
            has_more |= columns[i].meaning != COLUMN_HEIGHT && columns[i].meaning != COLUMN_UNKNOWN;
        }
        if (must_be_known ? has_height && has_more && (is_last ? count == capacity : count >= capacity)
                          : count == capacity && strpbrk(line, LETTERS))
            return true;
    }
    return false;
}

static bool find_heading(const Table *table, bool must_be_known, Column *columns) {
    SCOPED char *text = text_format("\n%s", table->preamble);
    for (char *start = strrchr(text, '\n'); start; start = strrchr(text, '\n')) {
        if (is_heading(start + 1, must_be_known, table->columns, columns))
            return true;
        *start = '\0';
    }
    return false;
}

bool columns_from_heading(const Table *table, Column *columns) {
    return find_heading(table, true, columns);
}

bool columns_from_titles(const Table *table, Column *columns) {
    return find_heading(table, false, columns);
}

DsemStatus columns_from_list(const Table *table, const char *list, Column *columns) {
    const int count = split(list, " \t,", table->columns, columns);
    if (count > table->columns)
        return FAIL(DSEM_BAD_INPUT, "names %d columns, but the table has %d.", count, table->columns);
    for (int i = 0; i < count; i++) {
        const char *title = columns[i].title;
        if (columns[i].meaning == COLUMN_UNKNOWN && !same_name(title, "skip") && strcmp(title, "-") != 0) {
            SCOPED char *advice = name_advice(title, names);
            return FAIL(DSEM_BAD_INPUT, "`%s` is not a column's name. %s `skip` leaves a column out.", title,
                        advice);
        }
        for (int earlier = 0; earlier < i; earlier++)
            if (columns[i].meaning != COLUMN_UNKNOWN && columns[i].meaning == columns[earlier].meaning)
                return FAIL(DSEM_BAD_INPUT, "names %s twice. Write `skip` for one of them.",
                            names[columns[i].meaning]);
    }
    return DSEM_OK;
}
