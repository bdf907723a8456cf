/* The signs and blanks that word processors and PDF files put in place of plain ones. */
#pragma once

#include <stddef.h>

/* The length in bytes of the blank at `text`, which may be a no-break or thin one; 0 if there is none. */
size_t blank_length(const char *text);

/* A copy of the first `length` bytes, with ASCII for typeset minus, times and pi signs, and a space for each
 * blank. The caller frees it. */
char *plain_signs(const char *text, size_t length);
