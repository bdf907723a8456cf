/* The signs and blanks that word processors and PDF files put in place of plain ones. */
#pragma once

#include <stddef.h>

/* The length of the blank that starts here, a no-break or thin one too; 0 if there is none. */
size_t blank_length(const char *text);

/* The first `length` bytes, with plain signs and a space for each blank. Free it. */
char *plain_signs(const char *text, size_t length);
