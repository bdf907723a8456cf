/* Cuts a value into the items of a list. */
#pragma once

#include "host/case/keys.h"

typedef struct {
    int count;
    const char *items[KEY_LIST_CAPACITY + 1]; /* one more, for the word that leads a Variant */
} ValueList;

/* Commas and blanks outside parentheses separate items, but blanks beside an operator do not: `2 * pi` and
 * `1 - 2` are one item each, and `1 -2` is two. With `leading_word` the first item is a name, whatever
 * follows. The items point into `text`, which is cut up. */
DsemStatus value_list_split(char *text, bool leading_word, ValueList *list);

/* Whether the text, such as `0,5`, could be one number with a decimal comma as well as a list of two. */
bool value_list_may_be_one_number(const char *text);
