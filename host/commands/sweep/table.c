#include "host/commands/sweep/table.h"

#include <errno.h>
#include <math.h>
#include <stdio.h>

#include "host/base/log.h"
#include "host/base/memory.h"
#include "host/base/text/text_buffer.h"
#include "host/case/text/characters.h"
#include "host/commands/sweep/records.h"
#include "host/io/file.h"

/* A group of figures, such as the forces on one boundary, gets a column `group.figure` for each. */
static void add_figures(cJSON *row, const char *prefix, const cJSON *summary) {
    for (const cJSON *item = summary->child; item; item = item->next) {
        SCOPED char *name = text_format("%s%s", prefix, item->string);
        SCOPED char *inner_prefix = text_format("%s.", name);
        if (cJSON_IsObject(item))
            add_figures(row, inner_prefix, item);
        else if ((cJSON_IsNumber(item) || cJSON_IsNull(item)) && !record_item(row, name))
            json_set(row, name, cJSON_Duplicate(item, false));
    }
}

static cJSON *rows_create(const char *folder, const cJSON *manifest, bool has_ended) {
    cJSON *rows = cJSON_CreateArray();
    for (const cJSON *member = record_item(manifest, "members")->child; member; member = member->next) {
        SCOPED_JSON cJSON *summary = member_summary(folder, member);
        const char *status = record_text(summary, "status");
        cJSON *row = cJSON_CreateObject();
        json_set_text(row, "member", record_text(member, "folder"));
        for (const cJSON *value = record_item(member, "values")->child; value; value = value->next)
            json_set_text(row, value->string, value->valuestring);
        json_set_text(row, "status", has_ended && !strcmp(status, "running") ? "interrupted" : status);
        add_figures(row, "", summary);
        json_set_text(row, "message", record_text(summary, "message"));
        cJSON_AddItemToArray(rows, row);
    }
    return rows;
}

/* An object whose names are those of all rows, with the message last. */
static cJSON *columns_of(const cJSON *rows) {
    cJSON *columns = cJSON_CreateObject();
    for (const cJSON *row = rows->child; row; row = row->next)
        for (const cJSON *cell = row->child; cell; cell = cell->next)
            if (!record_item(columns, cell->string) && strcmp(cell->string, "message") != 0)
                json_set(columns, cell->string, cJSON_CreateNull());
    json_set(columns, "message", cJSON_CreateNull());
    return columns;
}

static bool is_plain_number(const char *text) {
    char *end = NULL;
    (void)strtod(text, &end);
    return end > text && !*end && !text[strspn(text, "0123456789+-.eE")];
}

/* A spreadsheet would evaluate text that starts like a formula, so that gets an apostrophe. */
static void append_text_cell(TextBuffer *csv, const char *text) {
    const bool is_formula = is_one_of(text[strspn(text, " \t\r\n")], "=+-@") && !is_plain_number(text);
    const char *quote = is_formula || strpbrk(text, "\",;\t\r\n") ? "\"" : "";
    text_append(csv, "%s%s", quote, is_formula ? "'" : "");
    for (; *text; text++)
        text_append(csv, "%s%c", *text == '"' ? "\"" : "", *text);
    text_append(csv, "%s", quote);
}

static char *csv_of(const cJSON *rows) {
    SCOPED_JSON cJSON *columns = columns_of(rows);
    TextBuffer csv = {0};
    for (const cJSON *column = columns->child; column; column = column->next) {
        append_text_cell(&csv, column->string);
        text_append(&csv, column->next ? "," : "\n");
    }
    for (const cJSON *row = rows->child; row; row = row->next)
        for (const cJSON *column = columns->child; column; column = column->next) {
            const cJSON *cell = record_item(row, column->string);
            if (cJSON_IsNumber(cell))
                text_append(&csv, "%.17g", cell->valuedouble);
            else if (cJSON_IsString(cell))
                append_text_cell(&csv, cell->valuestring);
            text_append(&csv, column->next ? "," : "\n");
        }
    return csv.text;
}

DsemStatus table_write(const char *folder, const cJSON *manifest, const char *draft_path, bool has_ended) {
    SCOPED_JSON cJSON *rows = rows_create(folder, manifest, has_ended);
    SCOPED char *csv = csv_of(rows);
    SCOPED char *path = text_format("%s/sweep.csv", folder);
    TRY(file_write(draft_path, csv, strlen(csv)));
    return rename(draft_path, path) ? file_failure("write", path, errno) : DSEM_OK;
}

static char *cell_text(const cJSON *row, const char *name) {
    SCOPED char *error_name = text_format("%s_error", name);
    const double value = record_number(row, name);
    const double error = record_number(row, error_name);
    if (isfinite(value))
        return isfinite(error) ? text_format("%#.5g +- %.2g", value, error) : text_format("%.6g", value);
    char *text = text_format("%s", record_text(row, name));
    for (char *at = text; *at; at++)
        if ((unsigned char)*at < ' ')
            *at = ' ';
    return text;
}

/* lines[0] is the heading. */
static void add_column(TextBuffer *lines, const cJSON *rows, const char *name) {
    int width = 0;
    for (const cJSON *row = rows->child; row; row = row->next) {
        SCOPED char *text = cell_text(row, name);
        width = (int)fmax(width, (double)strlen(text));
    }
    if (!width)
        return;
    width = (int)fmax(width, (double)strlen(name));
    text_append(lines++, "  %-*s", width, name);
    for (const cJSON *row = rows->child; row; row = row->next) {
        SCOPED char *text = cell_text(row, name);
        text_append(lines++, "  %-*s", width, text);
    }
}

void table_print(const char *folder, const cJSON *manifest) {
    static const char *const figures[] = {"status", "steps", "time", "re_tau", "re_tau_slope", "cf"};
    SCOPED_JSON cJSON *rows = rows_create(folder, manifest, true);
    const int count = 1 + cJSON_GetArraySize(rows);
    SCOPED TextBuffer *lines = NEW(TextBuffer, count);
    const cJSON *values = record_item(record_item(manifest, "members")->child, "values");
    for (const cJSON *value = values->child; value; value = value->next)
        add_column(lines, rows, value->string);
    for (int i = 0; i < COUNT_OF(figures); i++)
        add_column(lines, rows, figures[i]);
    add_column(lines, rows, "member");
    log_line("%s", "");
    for (int i = 0; i < count; i++) {
        (void)trim_blanks(lines[i].text);
        log_line("%s", lines[i].text);
        free(lines[i].text);
    }
    log_line("%s", "");
}
