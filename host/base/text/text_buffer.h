/* Building strings. */
#pragma once

#include <stddef.h>

/* A string that grows. Start from {0}, and free `text`. */
typedef struct {
    char *text; /* NULL until the first append */
    size_t length, capacity;
} TextBuffer;

void text_append(TextBuffer *buffer, const char *format, ...) __attribute__((format(printf, 2, 3)));
void text_append_bytes(TextBuffer *buffer, const char *bytes, size_t count);

/* A path as one word for a shell, in a command that we suggest. Free it. */
char *shell_word(const char *text);
