#include "host/base/text/text_buffer.h"

#include <stdarg.h>
#include <stdio.h>
#include <string.h>

#include "host/base/failure.h"
#include "host/base/memory.h"

void text_append_bytes(TextBuffer *buffer, const char *bytes, size_t count) {
    if (buffer->length + count >= buffer->capacity) {
        buffer->capacity = 2 * (buffer->length + count + 1);
        buffer->text = memory_resize(buffer->text, buffer->capacity, 1);
    }
    memcpy(buffer->text + buffer->length, bytes, count);
    buffer->length += count;
    buffer->text[buffer->length] = '\0';
}

void text_append(TextBuffer *buffer, const char *format, ...) {
    char *piece = NULL;
    va_list arguments;
    va_start(arguments, format);
    const int length = vasprintf(&piece, format, arguments);
    va_end(arguments);
    if (length < 0) {
        failure_record("out of memory while writing text.");
        failure_abort();
    }
    text_append_bytes(buffer, piece, (size_t)length);
    free(piece);
}

char *shell_word(const char *text) {
    static const char plain[] = "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789_-+=.,/@";
    TextBuffer word = {0};
    const char *quote = text[strspn(text, plain)] ? "'" : "";
    text_append(&word, "%s%s", quote, *text == '-' ? "./" : "");
    for (; *text; text++)
        text_append(&word, *text == '\'' ? "'\\'%c" : "%c", *text);
    text_append(&word, "%s", quote);
    return word.text;
}
