/* Text files as editors save them. */
#pragma once

#include <stddef.h>

#include "host/base/failure.h"

/* Turns UTF-8, UTF-16 or UTF-32, with or without a byte-order mark, into UTF-8 whose lines end in \n. Bytes
 * that are not UTF-8 are read as Latin-1. `name` is for messages. Free *text. */
DsemStatus text_decode(const char *name, const void *bytes, size_t count, char **text);

/* Reads and decodes a file or pipe of at most `byte_limit` bytes. Every failure is DSEM_BAD_INPUT. */
DsemStatus text_file_read(const char *path, size_t byte_limit, char **text);

/* Collective: rank 0 reads for all. */
DsemStatus text_file_load(const char *path, size_t byte_limit, MPI_Comm comm, char **text);

/* Collective. Gives the other ranks, whose *text is NULL, a copy of that of rank 0. */
void text_broadcast(char **text, MPI_Comm comm);

/* The length of the UTF-8 character that starts here; 0 if the bytes are none. */
size_t utf8_length(const char *text);
