/* What the columns of an inflow table hold, from its heading or from a list in the case. */
#pragma once

#include "host/base/text/table_file.h"
#include "host/models/inflow/profile.h"

/* A column's meaning is a CURVE_ constant, or one of these. */
enum { COLUMN_UNKNOWN = -1, COLUMN_HEIGHT = CURVES, COLUMN_ALL_LENGTHS, COLUMN_MEANINGS };

typedef struct {
    int meaning;
    bool is_rms, is_negated;
    char title[40]; /* as written, cut short */
} Column;

/* Fills columns[table->columns] from the last line above the table that reads as a heading. False if none
 * does. */
bool columns_from_heading(const Table *table, Column *columns);

/* Fills them from the last line above the table that has a title for each column, whatever those mean. False
 * if none has. Titles come without their units in brackets. */
bool columns_from_titles(const Table *table, Column *columns);

/* The same from names that the user lists, as in `y skip u uu`. Refuses an unknown or repeated one. */
DsemStatus columns_from_list(const Table *table, const char *list, Column *columns);

/* The word for a meaning other than COLUMN_UNKNOWN, such as "uu". */
const char *column_meaning_name(int meaning);
