/* The log that the user reads. Only one rank of a run writes it. */
#pragma once

#include <stdio.h>

/* Sets and returns the stream that this rank's lines go to, which stays the caller's. NULL, the default,
 * drops them. */
void log_set_stream(FILE *stream);
FILE *log_stream(void);

/* Prints one line. Adds the newline and flushes, so that a batch log is current. */
void log_line(const char *format, ...) __attribute__((format(printf, 1, 2)));
