/* Looking up a word that the user typed. Lists of names end with NULL, and letter case does not matter. */
#pragma once

#include <stdbool.h>

/* ASCII only, so that no locale changes it. */
bool same_name(const char *first, const char *second);

/* -1 if the word is not in the list. */
int name_index(const char *word, const char *const *names);

/* The name that the fewest typing mistakes lead from; NULL for an empty list. */
const char *nearest_name(const char *word, const char *const *names);

/* The nearest name, or NULL if even that shares too little with the word to be what was meant. */
const char *similar_name(const char *word, const char *const *names);

/* "The nearest is `b`; the choices are a, b, c." Free it. */
char *name_advice(const char *word, const char *const *names);
