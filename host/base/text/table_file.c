#include "host/base/text/table_file.h"

#include <math.h>
#include <stdbool.h>
#include <string.h>

#include "host/base/memory.h"
#include "host/base/text/text_file.h"
#include "host/base/text/typeset.h"

enum { LARGEST_FILE = 64 << 20, LONGEST_CELL = 64 };

static const char blanks[] = " \t\r";

/* An empty cell, or a mark for one, is NaN. */
static bool read_cell(const char *cell, size_t length, double *value) {
    static const char padding[] = " \t\r\"'";
    SCOPED char *plain = plain_signs(cell, length);
    char *text = plain + strspn(plain, padding);
    for (length = strlen(text); length > 0 && strchr(padding, text[length - 1]);)
        text[--length] = '\0';
    if (length >= LONGEST_CELL)
        return false;
    *value = NAN;
    if (length == 0 || !strcmp(text, "-") || !strcasecmp(text, "NA") || !strcasecmp(text, "N/A"))
        return true;
    for (char *letter = text; (letter = strpbrk(letter, ",dD")); letter++)
        *letter = *letter == ',' ? '.' : 'e';
    char *end = NULL;
    *value = strtod(text, &end);
    return *end == '\0';
}

static bool first_cell_is_number(const char *line, const char *separators) {
    double value = NAN;
    return read_cell(line, strcspn(line, separators), &value) && !isnan(value);
}

/* Where semicolons or tabs part the cells, a comma is a decimal mark. */
static const char *separators_of(const char *line) {
    if (strchr(line, ';') && first_cell_is_number(line, ";"))
        return ";";
    const char *comma = strchr(line, ',');
    const bool commas_are_decimal = strchr(line, '\t') && comma && !strchr(blanks, comma[1]);
    return comma && !commas_are_decimal ? "," : blanks;
}

/* Tabs in a row may line the cells up, or be a spreadsheet's empty cell. */
static bool has_tab_gap(const char *line) {
    const char *gap = strstr(line, "\t\t");
    return gap && gap[strspn(gap, blanks)];
}

/* Stores at most `capacity` cells, and counts all but the empty ones at the end. A line of text has none. */
static DsemStatus read_line(const char *name, int number, char *line, int capacity, double *cells,
                            int *count) {
    line[strcspn(line, "#%!")] = '\0';
    line += strspn(line, blanks);
    const char *separators = separators_of(line);
    if (*separators != ';')
        line[strcspn(line, ";")] = '\0';
    *count = 0;
    if (!first_cell_is_number(line, separators))
        return DSEM_OK;
    const bool may_hide_cell = separators == blanks && has_tab_gap(line);
    int column = 0;
    for (; *line; column++) {
        const size_t length = strcspn(line, separators);
        double value = NAN;
        if (!read_cell(line, length, &value))
            return FAIL(DSEM_BAD_INPUT,
                        "%s:%d: `%.*s` in column %d is not a number. Mend it, or start the line with #.",
                        name, number, (int)(length < LONGEST_CELL ? length : LONGEST_CELL), line, column + 1);
        if (column < capacity)
            cells[column] = value;
        *count = isnan(value) ? *count : column + 1;
        line += length;
        line += separators == blanks ? strspn(line, blanks) : *line != '\0';
    }
    if (may_hide_cell && column < capacity)
        return FAIL(DSEM_BAD_INPUT,
                    "%s:%d: this row has %d of the table's %d cells, and tabs do not show which are empty. "
                    "Write - in each empty cell.",
                    name, number, column, capacity);
    return DSEM_OK;
}

static bool is_blank_or_comment(const char *line) {
    line += strspn(line, " \t\r,");
    return *line == '\0' || *line == ';' || !strncmp(line, "//", 2);
}

/* Measures the table, or fills it once it has its arrays. */
static DsemStatus scan(const char *name, const char *text, Table *table) {
    SCOPED char *copy = text_format("%s", text);
    char *rest = copy;
    const int capacity = table->values ? table->columns : 0;
    table->rows = 0;
    for (int number = 1; rest; number++) {
        char *line = strsep(&rest, "\n");
        double *cells = table->values ? table->values + (size_t)table->rows * capacity : NULL;
        int count = 0;
        TRY(read_line(name, number, line, capacity, cells, &count));
        if (count == 0 && table->rows > 0 && !is_blank_or_comment(line))
            return FAIL(DSEM_BAD_INPUT,
                        "%s:%d: this line within the table does not begin with a number. Mend it, or start "
                        "it with #.",
                        name, number);
        if (count == 0)
            continue;
        if (table->lines)
            table->lines[table->rows] = number;
        table->columns = count > table->columns ? count : table->columns;
        table->rows++;
    }
    return DSEM_OK;
}

DsemStatus table_parse(const char *name, const char *text, Table *table) {
    *table = (Table){0};
    TRY(scan(name, text, table));
    const size_t cells = (size_t)table->rows * table->columns;
    if (cells == 0 || cells > LARGEST_FILE)
        return FAIL(DSEM_BAD_INPUT,
                    "%s holds no table. It needs rows of numbers, parted by spaces or commas.", name);
    table->lines = NEW(int, table->rows);
    table->values = NEW(double, cells);
    for (size_t i = 0; i < cells; i++)
        table->values[i] = NAN;
    TRY(scan(name, text, table));
    size_t length = 0;
    for (int line = 1; line < table->lines[0]; line++)
        length += strcspn(text + length, "\n") + 1;
    table->preamble = text_format("%.*s", (int)length, text);
    return DSEM_OK;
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
    free(table->preamble);
    *table = (Table){0};
}
