/* Building strings. */
#pragma once

#include <stddef.h>

/* A string that grows. Start from {0}, and free `text`. */
typedef struct {
    char *text; /* NULL until the first append */
    size_t length, capacity;
} TextBuffer;

/* These append formatted text, or `count` bytes. The buffer's text always ends with a null. */
void text_append(TextBuffer *buffer, const char *format, ...) __attribute__((format(printf, 2, 3)));
void text_append_bytes(TextBuffer *buffer, const char *bytes, size_t count);

/* Quotes a path as one word for a shell, for a command that a message suggests. The caller frees it. */
char *shell_word(const char *text);
