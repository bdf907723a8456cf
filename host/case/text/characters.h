/* Classes of ASCII characters, which unlike those of ctype.h ignore the locale. */
#pragma once

#include <stdbool.h>
#include <string.h>

#define BLANKS " \t"

static inline bool is_one_of(char character, const char *set) {
    return character && strchr(set, character);
}

static inline bool is_digit(char character) {
    return character >= '0' && character <= '9';
}

static inline bool starts_name(char character) {
    return (character >= 'a' && character <= 'z') || (character >= 'A' && character <= 'Z') ||
           character == '_';
}

/* The length of the name that starts here: a letter or _, and then digits too. 0 if there is none. */
static inline size_t name_length(const char *text) {
    size_t length = 0;
    while (starts_name(text[length]) || (length && is_digit(text[length])))
        length++;
    return length;
}

static inline const char *skip_blanks(const char *text) {
    return text + strspn(text, BLANKS);
}

/* Cuts the blanks off the end, in place, and returns a pointer to the first character that is not blank. */
static inline char *trim_blanks(char *text) {
    for (size_t length = strlen(text); length && is_one_of(text[length - 1], BLANKS); length--)
        text[length - 1] = '\0';
    return text + strspn(text, BLANKS);
}
