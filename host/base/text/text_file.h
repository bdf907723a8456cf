/* Text files as editors save them. */
#pragma once

#include <stddef.h>

#include "host/base/failure.h"

/* Turns UTF-8, UTF-16 or UTF-32, with or without a byte-order mark, into UTF-8 whose lines end in \n. Bytes
 * that are not UTF-8 are read as Latin-1. `name` is for messages. The caller frees *text. */
DsemStatus text_decode(const char *name, const void *bytes, size_t count, char **text);

/* Reads and decodes a file or pipe of at most `byte_limit` bytes, on this rank alone. The caller frees *text.
 * Every failure is DSEM_BAD_INPUT. */
DsemStatus text_file_read(const char *path, size_t byte_limit, char **text);

/* Collective. The same, but rank 0 reads and every rank gets a copy. *text is NULL after a failure. */
DsemStatus text_file_load(const char *path, size_t byte_limit, MPI_Comm comm, char **text);

/* Collective. Gives the other ranks, whose *text must be NULL, a copy of that of rank 0. Each rank frees its
 * own. */
void text_broadcast(char **text, MPI_Comm comm);

/* The length in bytes of the UTF-8 character at `text`, or 0 if the bytes are not valid UTF-8. */
size_t utf8_length(const char *text);
