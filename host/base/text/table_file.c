#include "host/base/text/table_file.h"

#include <math.h>
#include <stdio.h>
#include <string.h>

#include "host/base/memory.h"
#include "host/base/text/table_cells.h"
#include "host/base/text/text_file.h"

enum { LARGEST_FILE = 64 << 20 };

/* In most tables a row starts with a number. In one whose rows start with a label, a row is told by its
 * length. */
typedef struct {
    const char *name;
    size_t labelled_length; /* 0 for the usual kind */
} Scan;

static size_t count_numbers(const Records *cells) {
    size_t count = 0;
    for (size_t i = 0; i < cells->count; i++)
        count += !isnan(((const TableCell *)records_at(cells, i))->value);
    return count;
}

static bool is_row(const Scan *scan, const Records *cells, bool is_within_table) {
    const TableCell *first = cells->data;
    if (!cells->count || (!scan->labelled_length && (!isnan(first->value) || first->is_error)))
        return cells->count > 0;
    return scan->labelled_length && count_numbers(cells) > 1 &&
           (is_within_table || cells->count == scan->labelled_length);
}

static void keep_row(const Records *cells, int number, Table *table) {
    for (size_t column = 0; column < cells->count; column++) {
        const TableCell *cell = records_at(cells, column);
        TableText *text = &table->texts[column];
        table->values[(size_t)table->rows * table->columns + column] = cell->value;
        if (cell->is_text && !text->line) {
            const int skipped = (int)strspn(cell->text, " ");
            *text = (TableText){.line = number, .is_error = cell->is_error};
            (void)snprintf(text->cell, sizeof text->cell, "%.*s", cell->length - skipped,
                           cell->text + skipped);
        }
    }
    table->lines[table->rows] = number;
}

static DsemStatus add_line(const Scan *scan, const char *line, int number, Table *table) {
    const TableLine cut = table_line_cut(line);
    SCOPED_RECORDS cells = cut.cells;
    if (!cells.count || !strncmp(line + strspn(line, " \t"), "//", 2))
        return DSEM_OK;
    if (!is_row(scan, &cells, table->rows > 0))
        return table->rows == 0
                   ? DSEM_OK
                   : FAIL(DSEM_BAD_INPUT,
                          "%s:%d: this line within the table does not begin with a number. Mend it, or start "
                          "it with #.",
                          scan->name, number);
    if (table->values && cut.may_hide_cell && cut.place_count < table->columns)
        return FAIL(DSEM_BAD_INPUT,
                    "%s:%d: this row has %d of the table's %d cells, and tabs do not show which are empty. "
                    "Write - in each empty cell.",
                    scan->name, number, cut.place_count, table->columns);
    if (table->values)
        keep_row(&cells, number, table);
    table->columns = (int)cells.count > table->columns ? (int)cells.count : table->columns;
    table->rows++;
    return DSEM_OK;
}

/* Measures the table, or fills it once it has its arrays. */
static DsemStatus scan_lines(const Scan *scan, const char *text, Table *table) {
    SCOPED char *copy = text_format("%s", text);
    char *rest = copy;
    table->rows = 0;
    for (int number = 1; rest; number++)
        TRY(add_line(scan, strsep(&rest, "\n"), number, table));
    return DSEM_OK;
}

/* Of the last line that has two numbers or more; 0 if none has. */
static size_t last_row_length(const char *text) {
    SCOPED char *copy = text_format("\n%s", text);
    for (char *start = strrchr(copy, '\n'); start; start = strrchr(copy, '\n')) {
        SCOPED_RECORDS cells = table_line_cut(start + 1).cells;
        if (count_numbers(&cells) > 1)
            return cells.count;
        *start = '\0';
    }
    return 0;
}

DsemStatus table_parse(const char *name, const char *text, Table *table) {
    *table = (Table){0};
    Scan scan = {name, 0};
    TRY(scan_lines(&scan, text, table));
    if (table->rows == 0 && (scan.labelled_length = last_row_length(text)))
        TRY(scan_lines(&scan, text, table));
    const size_t cells = (size_t)table->rows * table->columns;
    if (cells == 0 || cells > LARGEST_FILE)
        return FAIL(DSEM_BAD_INPUT,
                    "%s holds no table. It needs rows of numbers, parted by spaces or commas.", name);
    table->lines = NEW(int, table->rows);
    table->texts = NEW(TableText, table->columns);
    table->values = NEW(double, cells);
    for (size_t i = 0; i < cells; i++)
        table->values[i] = NAN;
    TRY(scan_lines(&scan, text, table));
    size_t length = 0;
    for (int line = 1; line < table->lines[0]; line++)
        length += strcspn(text + length, "\n") + 1;
    table->preamble = text_format("%.*s", (int)length, text);
    return DSEM_OK;
}

DsemStatus table_require_numbers(const char *name, const Table *table, int column) {
    const TableText *text = &table->texts[column];
    if (!text->line)
        return DSEM_OK;
    return FAIL(DSEM_BAD_INPUT,
                "%s:%d: `%s` in column %d is not a number%s. Mend it, or start the line with `# `.", name,
                text->line, text->cell, column + 1,
                text->is_error ? ", but an error value of the program that wrote the table" : "");
}

DsemStatus table_file_read(const char *path, MPI_Comm comm, Table *table) {
    *table = (Table){0};
    SCOPED char *text = NULL;
    TRY(text_file_load(path, LARGEST_FILE, comm, &text));
    return table_parse(path, text, table);
}

void table_destroy(Table *table) {
    free(table->values);
    free(table->lines);
    free(table->texts);
    free(table->preamble);
    *table = (Table){0};
}
