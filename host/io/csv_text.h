/* A small CSV file, built cell by cell and written whole. */
#pragma once

#include "host/base/text/text_buffer.h"
#include "host/io/folder.h"

/* Start from {0}. */
typedef TextBuffer CsvText;

/* Appends text as it is, with no quoting, so commas in it separate cells. Not for names that the user
 * chose. */
void csv_words(CsvText *csv, const char *words);

/* Appends the two headings `name` and `name`_error. */
void csv_name_with_error(CsvText *csv, const char *name);

/* Appends a cell with 17 significant digits. */
void csv_number(CsvText *csv, double value);
void csv_end_row(CsvText *csv);

/* Collective. Writes the text of rank 0 to the file `name` of the folder, and frees that of every rank. */
DsemStatus csv_write(CsvText *csv, OutputFolder *folder, const char *name);
