/* Tables of numbers as people save them: parted by spaces, tabs, commas or semicolons, with headings,
 * comments, quotes, decimal commas or Fortran's exponents. */
#pragma once

#include <stdbool.h>

#include "host/base/failure.h"

/* The first cell of a column that holds text. */
typedef struct {
    int line;      /* 0 if there is none */
    bool is_error; /* such as a spreadsheet's #DIV/0! */
    char cell[64];
} TableText;

typedef struct {
    int rows, columns;
    double *values;   /* [rows][columns]; NaN where a cell is empty or text, or a row is short */
    TableText *texts; /* [columns] */
    int *lines;       /* [rows]: where each stands in the file, for messages */
    char *preamble;   /* all that stands above the first row: titles, comments and headings */
} Table;

/* Fills `table` from `text`; `name` stands for the file in messages. Every failure is DSEM_BAD_INPUT. Call
 * table_destroy afterwards, whatever the status. */
DsemStatus table_parse(const char *name, const char *text, Table *table);

/* Refuses text in a column, which counts from 0. Call it for each column that is used. */
DsemStatus table_require_numbers(const char *name, const Table *table, int column);

/* Collective. Parses a file, which rank 0 reads. Every rank gets the whole table. */
DsemStatus table_file_read(const char *path, MPI_Comm comm, Table *table);

void table_destroy(Table *table);
