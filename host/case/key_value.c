#include "host/case/key_value.h"

#include <errno.h>
#include <float.h>
#include <limits.h>
#include <math.h>

#include "host/base/memory.h"
#include "host/base/text/nearest_name.h"
#include "host/case/text/characters.h"
#include "host/case/text/value_list.h"

char *key_range_text(const Key *key) {
    static const char *const words[] = {[RANGE_FINITE] = "",
                                        [RANGE_NOT_NEGATIVE] = "0 or more",
                                        [RANGE_POSITIVE] = "positive",
                                        [RANGE_POSITIVE_OR_INFINITE] = "positive or inf"};
    if (key->range == RANGE_BETWEEN)
        return text_format("from %.10g to %.10g", key->minimum, key->maximum);
    return text_format("%s", words[key->range]);
}

static bool in_range(const Key *key, double value) {
    if (key->range == RANGE_BETWEEN)
        return value >= key->minimum && value <= key->maximum;
    if (key->range == RANGE_NOT_NEGATIVE)
        return value >= 0;
    return key->range == RANGE_FINITE || value > 0;
}

static DsemStatus parse_number(const Key *key, const char *text, FormulaScope *scope, double *value) {
    TRY(formula_number(text, scope, value));
    if (isnan(*value) || (isinf(*value) && key->range != RANGE_POSITIVE_OR_INFINITE))
        return FAIL(DSEM_BAD_INPUT, "`%.64s` is not a finite number.", text);
    if (key->type == KEY_INTEGER || key->type == KEY_INTEGERS || key->type == KEY_LONG) {
        /* 0.1*30 misses 3 by a rounding error. */
        if (fabs(*value - round(*value)) > 4 * DBL_EPSILON * fabs(*value))
            return FAIL(DSEM_BAD_INPUT, "must be a whole number, not %.15g.", *value);
        *value = round(*value);
        if (fabs(*value) > (key->type == KEY_LONG ? nextafter(0x1p63, 0) : INT_MAX))
            return FAIL(DSEM_BAD_INPUT, "%.15g is too large.", *value);
    }
    if (!in_range(key, *value)) {
        SCOPED char *range = key_range_text(key);
        return FAIL(DSEM_BAD_INPUT, "must be %s, not %.15g.", range, *value);
    }
    return DSEM_OK;
}

/* Plain digits keep all 63 bits, which a seed may need. */
static DsemStatus parse_long(const Key *key, const char *text, FormulaScope *scope, int64_t *member) {
    char *end = NULL;
    errno = 0;
    *member = strtoll(text, &end, 10);
    if (end != text && !*end && !errno && in_range(key, (double)*member))
        return DSEM_OK;
    double value = 0;
    TRY(parse_number(key, text, scope, &value));
    *member = (int64_t)value;
    return DSEM_OK;
}

static DsemStatus parse_choice(const char *text, const char *const *choices, int *choice) {
    *choice = name_index(text, choices);
    if (*choice >= 0)
        return DSEM_OK;
    SCOPED char *advice = name_advice(text, choices);
    return FAIL(DSEM_BAD_INPUT, "unknown value `%.64s`. %s", text, advice);
}

/* With `choice`, the list starts with one of the key's choices. */
static DsemStatus parse_list(const Key *key, const char *text, FormulaScope *scope, int *choice,
                             NumberList *numbers) {
    SCOPED char *pieces = text_format("%s", text);
    ValueList list;
    TRY(value_list_split(pieces, choice != NULL, &list));
    if (!list.count)
        return FAIL(DSEM_BAD_INPUT, "the list is empty. Give a value, or remove the line.");
    if (choice)
        TRY(parse_choice(list.items[0], key->choices, choice));
    numbers->count = 0;
    for (int i = choice ? 1 : 0; i < list.count; i++)
        TRY(parse_number(key, list.items[i], scope, &numbers->values[numbers->count++]));
    return DSEM_OK;
}

static DsemStatus parse_fixed(const Key *key, const char *text, FormulaScope *scope, void *member) {
    NumberList numbers = {.count = 1};
    TRY(key->count ? parse_list(key, text, scope, NULL, &numbers)
                   : parse_number(key, text, scope, numbers.values));
    if (key->count && numbers.count != key->count)
        return FAIL(DSEM_BAD_INPUT, "takes %d numbers, but `%.80s` holds %d.", key->count, text,
                    numbers.count);
    for (int i = 0; i < numbers.count; i++)
        if (key->type == KEY_INTEGER)
            ((int *)member)[i] = (int)numbers.values[i];
        else
            ((double *)member)[i] = numbers.values[i];
    return DSEM_OK;
}

static DsemStatus parse_boolean(const char *text, bool *member) {
    static const char *const words[] = {"no", "yes", "false",   "true",   "off", "on",
                                        "0",  "1",   ".false.", ".true.", NULL};
    const int index = name_index(text, words);
    *member = index % 2 == 1;
    return index >= 0 ? DSEM_OK : FAIL(DSEM_BAD_INPUT, "must be yes or no, not `%.64s`.", text);
}

static DsemStatus parse_axes(const char *text, int *member) {
    static const char letters[] = "xXyYzZ";
    *member = 0;
    if (same_name(text, "none"))
        return DSEM_OK;
    const char *at = text;
    for (; *(at += strspn(at, "[],'\"" BLANKS)); at++) {
        const char *letter = strchr(letters, *at);
        const int bit = letter ? 1 << (letter - letters) / 2 : 0;
        if (!bit || *member & bit)
            break;
        *member |= bit;
    }
    if (*at || !*member)
        return FAIL(DSEM_BAD_INPUT, "takes any of x, y and z, once each, or none; not `%.64s`.", text);
    return DSEM_OK;
}

static DsemStatus parse_formula(const Key *key, const char *text, FormulaScope *scope, Formula **member) {
    TRY(formula_compile(text, key->variables, scope, member));
    if (!(*member)->variables && !isfinite((*member)->program[0].constant))
        return FAIL(DSEM_BAD_INPUT, "`%.64s` is not a finite number.", text);
    return DSEM_OK;
}

DsemStatus key_value_parse(const Key *key, const char *text, FormulaScope *scope, void *settings) {
    void *member = (char *)settings + key->offset;
    Variant *variant = key->type == KEY_VARIANT ? member : NULL;
    switch (key->type) {
    case KEY_INTEGER:
    case KEY_REAL:
        return parse_fixed(key, text, scope, member);
    case KEY_LONG:
        return parse_long(key, text, scope, member);
    case KEY_INTEGERS:
    case KEY_REALS:
        return parse_list(key, text, scope, NULL, member);
    case KEY_BOOLEAN:
        return parse_boolean(text, member);
    case KEY_CHOICE:
        return parse_choice(text, key->choices, member);
    case KEY_VARIANT:
        return parse_list(key, text, scope, &variant->choice, &variant->numbers);
    case KEY_AXES:
        return parse_axes(text, member);
    case KEY_FORMULA:
        return parse_formula(key, text, scope, member);
    case KEY_TEXT:
    case KEY_PATH:
        *(char **)member = text_format("%s", text);
        break;
    }
    return DSEM_OK;
}

void key_value_release(const Key *key, void *settings) {
    void *member = (char *)settings + key->offset;
    if (key->type == KEY_FORMULA)
        formula_destroy(*(Formula **)member);
    else if (key->type == KEY_TEXT || key->type == KEY_PATH)
        free(*(char **)member);
}
