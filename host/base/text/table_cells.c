#include "host/base/text/table_cells.h"

#include <ctype.h>
#include <math.h>
#include <string.h>

#include "host/base/memory.h"
#include "host/base/text/typeset.h"

enum { LONGEST_NUMBER = 64 };

static const char blanks[] = " \t\r";

/* An empty cell, or a mark for one, is NaN. False for text. */
static bool read_number(const char *cell, size_t length, double *value) {
    static const char padding[] = " \t\r\"'";
    SCOPED char *plain = plain_signs(cell, length);
    char *text = plain + strspn(plain, padding);
    for (length = strlen(text); length > 0 && strchr(padding, text[length - 1]);)
        text[--length] = '\0';
    *value = NAN;
    if (length >= LONGEST_NUMBER)
        return false;
    if (length == 0 || !strcmp(text, "-") || !strcasecmp(text, "NA") || !strcasecmp(text, "N/A"))
        return true;
    for (char *letter = text; (letter = strpbrk(letter, ",dD")); letter++)
        *letter = *letter == ',' ? '.' : 'e';
    char *end = NULL;
    const double number = strtod(text, &end);
    *value = *end ? (double)NAN : number;
    return !*end;
}

/* The length of the error value at `text`, or 0. Those of spreadsheets are capitals that end in ! or ?, as
 * #DIV/0! and #NAME? do in any language, or a few short ones. A column that is too narrow shows ####, and
 * Fortran's shows stars. */
static size_t error_length(const char *text, bool starts_line) {
    static const char *const words[] = {"#N/A",          "#NV",  "#N/D",  "#N/B",  "#N/V",
                                        "#GETTING_DATA", "#IND", "#QNAN", "#SNAN", "#INF"};
    const size_t length = strcspn(text, " \t\r,;\"");
    const char *rest = text + length + strspn(text + length, " \t\r,;\"");
    const bool numbers_follow = isdigit((unsigned char)rest[strspn(rest, "+-.")]);
    if (!strncmp(text, "Err:", strlen("Err:")))
        return length;
    if (length >= 2 && strspn(text, "*") == length)
        return numbers_follow ? length : 0;
    if (*text != '#' || length < 2)
        return 0;
    if (strspn(text, "#") == length)
        return length > 2 && (starts_line ? text[length] != ' ' && numbers_follow : !*rest || numbers_follow)
                   ? length
                   : 0;
    for (int i = 0; i < COUNT_OF(words); i++)
        if (!strncmp(text, words[i], strlen(words[i])) &&
            strlen(words[i]) + strspn(text + strlen(words[i]), "0") == length)
            return length;
    for (size_t i = 1; i < length; i++)
        if (islower((unsigned char)text[i]))
            return 0;
    return length > 3 && strchr("!?", text[length - 1]) && (!starts_line || numbers_follow || *rest == '#')
               ? length
               : 0;
}

/* The length of the cell at `cell`. A mark starts a comment before a cell or after a number, but not in a
 * word, in quotes or as a percent sign. */
static size_t cell_length(const char *cell, const char *separators, bool starts_line) {
    const char *at = cell + strspn(cell, " ");
    const char *closing = *at == '"' ? strchr(at + 1, '"') : NULL;
    for (at = closing ? closing + 1 : at; *at && !strchr(separators, *at); at++) {
        if (!strchr("#%!;", *at))
            continue;
        double value = NAN;
        const size_t error = error_length(at, starts_line && at == cell);
        const bool is_percent =
            *at == '%' && at > cell && isdigit((unsigned char)at[-1]) && (!at[1] || strchr(" \t\r,;", at[1]));
        if (error)
            at += error - 1;
        else if (!is_percent && read_number(cell, (size_t)(at - cell), &value))
            break;
    }
    return (size_t)(at - cell);
}

static TableLine cut_by(const char *line, const char *separators) {
    TableLine cut = {.cells = RECORDS_OF(TableCell)};
    size_t filled = 0;
    for (const char *at = line; *at;) {
        const size_t length = cell_length(at, separators, at == line);
        const char *word = at + strspn(at, " \"");
        TableCell *cell = records_add(&cut.cells);
        *cell = (TableCell){.text = at, .length = (int)length};
        cell->is_text = !read_number(at, length, &cell->value);
        cell->is_error = cell->is_text && error_length(word + strspn(word, "-1."), word == line);
        filled = cell->is_text || !isnan(cell->value) ? cut.cells.count : filled;
        cut.place_count += length > 0;
        at += length;
        if (!*at || !strchr(separators, *at))
            break;
        const size_t gap = separators == blanks ? strspn(at, blanks) : 1;
        cut.may_hide_cell |= memmem(at, gap, "\t\t", 2) && at[gap] && !strchr("#%!;", at[gap]);
        at += gap;
    }
    cut.cells.count = filled;
    return cut;
}

static int count_cells(const TableLine *cut, bool of_text) {
    int count = 0;
    for (size_t i = 0; i < cut->cells.count; i++) {
        const TableCell *cell = records_at(&cut->cells, i);
        count += of_text ? cell->is_text && !cell->is_error : !isnan(cell->value) || cell->is_error;
    }
    return count;
}

/* Without separators, the words of a remark at the end of a row are one cell. */
static void join_last_words(TableLine *cut) {
    TableCell *cells = cut->cells.data;
    for (size_t last = cut->cells.count;
         last-- > 1 && cells[last].is_text && cells[last - 1].is_text && !cells[last - 1].is_error;) {
        cells[last - 1].length = (int)(cells[last].text - cells[last - 1].text) + cells[last].length;
        cut->cells.count--;
    }
}

/* Whether the first cell is several that start with a number. The separator then stands in a comment or a
 * remark. */
static bool starts_with_row(const TableLine *cut) {
    const TableCell *first = cut->cells.data;
    double value = NAN;
    if (!cut->cells.count || !first->is_text || first->is_error)
        return false;
    const size_t length = strcspn(first->text, " \t,");
    return length < (size_t)first->length && read_number(first->text, length, &value) && !isnan(value);
}

static bool first_ends_at(const TableLine *cut, char separator) {
    const TableCell *first = cut->cells.data;
    return first && first->text[first->length] == separator;
}

/* In a line with tabs. A tab may also stand in a remark, or after a comma. */
static bool has_decimal_commas(const char *line, const TableLine *by_commas) {
    const char *comma = strchr(line, ',');
    TableLine by_blanks = cut_by(line, blanks);
    const bool tabs_part_numbers = count_cells(&by_blanks, false) >= count_cells(by_commas, false);
    records_clear(&by_blanks.cells);
    return tabs_part_numbers && comma && !strchr(blanks, comma[1]);
}

/* Where semicolons or tabs part the cells, a comma
 * is a decimal mark. */
TableLine table_line_cut(const char *line) {
    line += strspn(line, blanks);
    const bool has_tab = strchr(line, '\t');
    if (*line == ';')
        return (TableLine){.cells = RECORDS_OF(TableCell)};
    TableLine by_semicolons = cut_by(line, ";");
    if (first_ends_at(&by_semicolons, ';') && !starts_with_row(&by_semicolons))
        return by_semicolons;
    records_clear(&by_semicolons.cells);

    TableLine by_commas = cut_by(line, ",");
    if (first_ends_at(&by_commas, ',') && !(has_tab && has_decimal_commas(line, &by_commas)) &&
        !starts_with_row(&by_commas))
        return by_commas;
    records_clear(&by_commas.cells);

    TableLine by_blanks = cut_by(line, blanks);
    if (has_tab && count_cells(&by_blanks, true) > 0) {
        TableLine by_tabs = cut_by(line, "\t");
        if (count_cells(&by_tabs, false) > 1) {
            records_clear(&by_blanks.cells);
            return by_tabs;
        }
        records_clear(&by_tabs.cells);
    }
    join_last_words(&by_blanks);
    return by_blanks;
}
