/* What the columns of an inflow table hold, from its heading or from a list in the case. */
#pragma once

#include "host/base/text/table_file.h"
#include "host/models/inflow/profile.h"

/* Beside the CURVE_ constants. */
enum { COLUMN_UNKNOWN = -1, COLUMN_HEIGHT = CURVES, COLUMN_ALL_LENGTHS, COLUMN_MEANINGS };

typedef struct {
    int meaning;
    bool is_rms, is_negated;
    char title[40]; /* as written, cut short */
} Column;

/* These fill columns[table->columns]. */
bool columns_from_heading(const Table *table, Column *columns);
DsemStatus columns_from_list(const Table *table, const char *list, Column *columns);

const char *column_meaning_name(int meaning);
