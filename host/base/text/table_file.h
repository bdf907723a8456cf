/* Tables of numbers as people save them: parted by spaces, tabs, commas or semicolons, with headings,
 * comments, quotes, decimal commas or Fortran's exponents. */
#pragma once

#include "host/base/failure.h"

typedef struct {
    int rows, columns;
    double *values; /* [rows][columns]; NaN where a cell is empty or a row is short */
    int *lines;     /* [rows]: where each stands in the file, for messages */
    char *preamble; /* all that stands above the first row: titles, comments and headings */
} Table;

/* Fills `table` from `text`; `name` stands for the file in messages. Every failure is DSEM_BAD_INPUT. Call
 * table_destroy afterwards, whatever the status. */
DsemStatus table_parse(const char *name, const char *text, Table *table);

/* Collective. The same from a file, which rank 0 reads. Every rank gets the whole table. */
DsemStatus table_file_read(const char *path, MPI_Comm comm, Table *table);

void table_destroy(Table *table);
