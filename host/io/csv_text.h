/* A small CSV file, built cell by cell and written whole. */
#pragma once

#include "host/base/text/text_buffer.h"
#include "host/io/folder.h"

/* Start from {0}. */
typedef TextBuffer CsvText;

/* Words of our own, which need no quoting; commas in them part cells. */
void csv_words(CsvText *csv, const char *words);
/* The cells `name` and `name`_error. */
void csv_name_with_error(CsvText *csv, const char *name);
void csv_number(CsvText *csv, double value);
void csv_end_row(CsvText *csv);

/* Collective. Writes the text of rank 0, and frees that of every rank. */
DsemStatus csv_write(CsvText *csv, OutputFolder *folder, const char *name);
