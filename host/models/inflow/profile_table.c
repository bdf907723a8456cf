#include "host/models/inflow/profile_table.h"

#include <math.h>
#include <string.h>

#include "host/base/log.h"
#include "host/base/memory.h"
#include "host/base/text/nearest_name.h"
#include "host/base/text/text_buffer.h"
#include "host/models/inflow/columns.h"
#include "host/models/inflow/keys.h"

typedef struct {
    const char *path;
    Table table;
    Column *columns;
    int place_of[COLUMN_MEANINGS]; /* the first column with each meaning, or -1 */
    Knot *order;                   /* each row's height, with its number as the value */
} ProfileTable;

static double cell(const ProfileTable *file, int row, int place) {
    const double value = file->table.values[(size_t)row * file->table.columns + place];
    return file->columns[place].is_negated ? -value : value;
}

static int by_height(const void *left, const void *right) {
    const Knot *first = left;
    const Knot *second = right;
    if (first->height != second->height)
        return first->height < second->height ? -1 : 1;
    return first->value < second->value ? -1 : 1;
}

static DsemStatus sort_rows(ProfileTable *file) {
    const Table *table = &file->table;
    TRY(table_require_numbers(file->path, table, file->place_of[COLUMN_HEIGHT]));
    file->order = NEW(Knot, table->rows);
    for (int row = 0; row < table->rows; row++) {
        file->order[row] = (Knot){cell(file, row, file->place_of[COLUMN_HEIGHT]), row};
        if (!isfinite(file->order[row].height))
            return FAIL(DSEM_BAD_INPUT, "%s:%d: this row has no height in column %d. Mend or remove it.",
                        file->path, table->lines[row], file->place_of[COLUMN_HEIGHT] + 1);
    }
    qsort(file->order, (size_t)table->rows, sizeof(Knot), by_height);
    return DSEM_OK;
}

/* Published variances are a little below zero at a wall, from rounding. */
static DsemStatus check_value(const ProfileTable *file, int row, int place, int curve, double largest) {
    const double value = cell(file, row, place);
    const bool is_variance = curve >= CURVE_STRESS && curve <= CURVE_STRESS + STRESS_WW;
    const char *demand = NULL;
    if (isinf(value))
        demand = "finite";
    else if ((curve == CURVE_DENSITY || curve == CURVE_TEMPERATURE) && value <= 0)
        demand = "positive";
    else if ((is_variance || curve >= CURVE_LENGTH) && value < -1e-4 * largest)
        demand = "0 or more";
    if (!demand)
        return DSEM_OK;
    return FAIL(DSEM_BAD_INPUT,
                "%s:%d: %s in column %d is %g, but must be %s. Mend it, or name the columns anew.",
                file->path, file->table.lines[row], column_meaning_name(curve), place + 1, value, demand);
}

/* Rows with an empty cell are left out of that curve alone. */
static DsemStatus take_curve(const ProfileTable *file, int place, int curve_index, Curve *curve) {
    const Table *table = &file->table;
    TRY(table_require_numbers(file->path, table, place));
    double largest = 0;
    for (int row = 0; row < table->rows; row++)
        largest = fmax(largest, fabs(cell(file, row, place)));
    Knot *knots = curve_reset(curve, table->rows);
    curve->count = 0;
    for (int i = 0, previous_row = 0; i < table->rows; i++) {
        const int row = (int)file->order[i].value;
        const double value = cell(file, row, place);
        if (isnan(value))
            continue;
        TRY(check_value(file, row, place, curve_index, largest));
        const Knot knot = {file->order[i].height, file->columns[place].is_rms ? value * value : value};
        if (curve->count == 0 || knots[curve->count - 1].height < knot.height)
            knots[curve->count++] = knot;
        else if (knots[curve->count - 1].value != knot.value)
            return FAIL(
                DSEM_BAD_INPUT,
                "%s:%d: line %d has the height %g too, with another %s. Keep one profile in the file.",
                file->path, table->lines[row], table->lines[previous_row], knot.height,
                column_meaning_name(curve_index));
        previous_row = row;
    }
    if (curve->count == 0)
        return FAIL(DSEM_BAD_INPUT, "%s: column %d, of %s, holds no numbers. Fill or remove it.", file->path,
                    place + 1, column_meaning_name(curve_index));
    return DSEM_OK;
}

/* A first row whose first cell is damaged would pass for a title. With two columns, so does `Station 42`. */
static DsemStatus check_line_above(const ProfileTable *file) {
    const char *line = file->table.preamble;
    for (int number = 1; number < file->table.lines[0] - 1; number++)
        line = strchr(line, '\n') + 1;
    line += strspn(line, " ");
    const char *rest = strpbrk(line, strpbrk(line, ",;\t") ? ",;\t" : " ");
    if (!rest || strchr("#%!;/", *line) || file->table.columns <= 2)
        return DSEM_OK;
    SCOPED char *mended = text_format("0%s", rest);
    Table row;
    bool is_row = table_parse(file->path, mended, &row) == DSEM_OK && row.columns == file->table.columns;
    for (int column = 1; is_row && column < row.columns; column++)
        is_row = !row.texts[column].line || file->table.texts[column].line;
    is_row &= !file->table.texts[0].line;
    table_destroy(&row);
    return is_row ? FAIL(DSEM_BAD_INPUT,
                         "%s:%d: this row does not begin with a number. Mend it, or start it with #.",
                         file->path, file->table.lines[0] - 1)
                  : DSEM_OK;
}

/* Where the columns do not come from the heading, its titles may still tell another story. The case's own
 * list wins, and the guess `y u` does not. */
static DsemStatus compare_with_titles(const ProfileTable *file, bool is_guess, const char *list_key) {
    SCOPED Column *titles = NEW(Column, file->table.columns);
    if (!columns_from_heading(&file->table, titles) && !columns_from_titles(&file->table, titles))
        return DSEM_OK;
    for (int place = 0; place < file->table.columns; place++) {
        const Column *used = &file->columns[place];
        const Column *titled = &titles[place];
        const bool is_known = titled->meaning != COLUMN_UNKNOWN;
        const bool agrees = titled->meaning == used->meaning && titled->is_rms == used->is_rms &&
                            titled->is_negated == used->is_negated;
        if (used->meaning == COLUMN_UNKNOWN || agrees || (!is_known && !is_guess))
            continue;
        if (is_guess && is_known)
            return FAIL(
                DSEM_BAD_INPUT,
                "%s: two columns are read as `y u` unless they are named, but column %d is titled `%s`. Say "
                "what they hold with `%s`, as in `%s = %s`.",
                file->path, place + 1, titled->title, list_key, list_key,
                titled->meaning == CURVE_VELOCITY ? "u y" : "y u");
        log_line("warning: %s: column %d is titled `%s`, and is read as `%s`. If that is wrong, %s `%s`.",
                 file->path, place + 1, titled->title, used->title,
                 is_guess ? "name the columns with" : "mend", list_key);
    }
    return DSEM_OK;
}

static DsemStatus name_columns(ProfileTable *file, const char *list, const char *list_key, int first_curve) {
    const Table *table = &file->table;
    file->columns = NEW(Column, table->columns);
    const bool is_named = !list && columns_from_heading(table, file->columns);
    if (list || (!is_named && table->columns == 2 && first_curve == CURVE_VELOCITY))
        TRY(columns_from_list(table, list ? list : "y u", file->columns));
    else if (!is_named)
        return FAIL(DSEM_BAD_INPUT,
                    "%s has %d columns, and no heading above line %d that names them all, with y among them. "
                    "Name them in the case, as in `%s = y %suu vv ww uv`.",
                    file->path, table->columns, table->lines[0], list_key, first_curve ? "" : "u ");
    if (!is_named)
        TRY(compare_with_titles(file, !list, list_key));
    for (int meaning = 0; meaning < COLUMN_MEANINGS; meaning++) {
        file->place_of[meaning] = -1;
        for (int place = table->columns - 1; place >= 0 && meaning >= first_curve; place--)
            if (file->columns[place].meaning == meaning)
                file->place_of[meaning] = place;
    }
    const int needed[] = {COLUMN_HEIGHT, first_curve};
    for (int i = 0; i < COUNT_OF(needed); i++)
        if (file->place_of[needed[i]] < 0)
            return FAIL(DSEM_BAD_INPUT, "%s has no column of %s. Say which it is with `%s`.", file->path,
                        column_meaning_name(needed[i]), list_key);
    return DSEM_OK;
}

static bool is_skipped(const ProfileTable *file, int place) {
    return file->columns[place].meaning == COLUMN_UNKNOWN ||
           file->place_of[file->columns[place].meaning] != place;
}

static char *description_of(const ProfileTable *file) {
    TextBuffer text = {0};
    text_append(&text, "%s: %d rows from y = %g to %g, read as", file->path, file->table.rows,
                file->order[0].height, file->order[file->table.rows - 1].height);
    for (int place = 0; place < file->table.columns; place++) {
        const Column *column = &file->columns[place];
        if (is_skipped(file, place))
            text_append(&text, " skip");
        else if (column->is_rms)
            text_append(&text, " %s_rms", column_meaning_name(column->meaning - CURVE_STRESS));
        else
            text_append(&text, " %s%s", column->is_negated ? "-" : "", column_meaning_name(column->meaning));
    }
    for (int place = 0, listed = 0; place < file->table.columns; place++) {
        const char *title = file->columns[place].title;
        if (is_skipped(file, place) && *title && strcmp(title, "-") != 0 && !same_name(title, "skip"))
            text_append(&text, "%s `%s`", listed++ ? "," : "; not used:", title);
    }
    return text.text;
}

static DsemStatus take_curves(ProfileTable *file, int first_curve, Profile *profile) {
    TRY(sort_rows(file));
    for (int curve = first_curve; curve < CURVES; curve++) {
        int place = file->place_of[curve];
        if (place < 0 && curve >= CURVE_LENGTH)
            place = file->place_of[COLUMN_ALL_LENGTHS];
        if (place >= 0)
            TRY(take_curve(file, place, curve, &profile->of[curve]));
    }
    return DSEM_OK;
}

DsemStatus profile_read_table(const BoundarySettings *boundary, bool is_stress_table, MPI_Comm comm,
                              Profile *profile, char **description) {
    const InflowSettings *inflow = inflow_of(boundary);
    const char *list = is_stress_table ? inflow->stress_columns : inflow->columns;
    const char *list_key = is_stress_table ? "stress_columns" : "columns";
    const int first_curve = is_stress_table ? CURVE_STRESS : CURVE_VELOCITY;
    const char *blamed = is_stress_table ? "stress_table" : "table";
    ProfileTable file = {.path = is_stress_table ? inflow->stress_table : inflow->table};
    DsemStatus status = table_file_read(file.path, comm, &file.table);
    if (status == DSEM_OK)
        status = check_line_above(&file);
    if (status == DSEM_OK) {
        status = name_columns(&file, list, list_key, first_curve);
        blamed = status != DSEM_OK && list ? list_key : blamed;
    }
    if (status == DSEM_OK)
        status = take_curves(&file, first_curve, profile);
    if (status == DSEM_OK)
        *description = description_of(&file);
    table_destroy(&file.table);
    free(file.columns);
    free(file.order);
    return status == DSEM_OK ? status : key_reject(&boundary->header, blamed, "%s", failure_message());
}
