/* Looking up a word that the user typed. Lists of names end with NULL, and letter case does not matter. */
#pragma once

#include <stdbool.h>

/* Whether two names are equal but for the case of ASCII letters. The locale has no effect. */
bool same_name(const char *first, const char *second);

/* The word's index in the list, or -1 if it is not there. */
int name_index(const char *word, const char *const *names);

/* The name of the list that is the fewest typing mistakes away from the word; NULL for an empty list. */
const char *nearest_name(const char *word, const char *const *names);

/* The nearest name, or NULL if even that shares too little with the word to be what was meant. */
const char *similar_name(const char *word, const char *const *names);

/* A sentence for a message, such as "The nearest is `b`; the choices are a, b, c." The caller frees it. */
char *name_advice(const char *word, const char *const *names);
