/* One line of a table as people save it, cut into cells. */
#pragma once

#include <stdbool.h>

#include "host/base/records.h"

typedef struct {
    const char *text; /* within the line, and not ended by a null */
    int length;
    double value; /* NaN if the cell is empty or holds text */
    bool is_text;
    bool is_error; /* text that stands where a number failed, such as a spreadsheet's #DIV/0! */
} TableCell;

typedef struct {
    Records cells;      /* TableCell, less a comment and the empty ones at the end */
    bool may_hide_cell; /* tabs in a row may line the cells up, or be a spreadsheet's empty cell */
    int place_count;    /* the cells with those empty ones */
} TableLine;

/* Cuts `line`, which must outlive the result. Release the cells with records_clear. */
TableLine table_line_cut(const char *line);
