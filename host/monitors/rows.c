#include "host/monitors/rows.h"

#include "host/base/memory.h"

DsemStatus rows_open(const MonitorContext *context, const char *file_name, const char *const *quantities,
                     int place_count, char **places, Rows *rows) {
    int quantity_count = 0;
    while (quantities[quantity_count])
        quantity_count++;
    const int count = 1 + place_count * quantity_count;
    *rows = (Rows){.clock = solver_clock(context->solver), .row = NEW(double, count)};
    rows->values = rows->row + 1;

    SCOPED char **columns = NEW(char *, count);
    columns[0] = text_format("time");
    for (int place = 0; place < place_count; place++) {
        for (int i = 0; i < quantity_count; i++)
            columns[1 + place * quantity_count + i] = text_format("%s.%s", quantities[i], places[place]);
        free(places[place]);
    }
    const DsemStatus status =
        series_open(context->series, file_name, count, (const char *const *)columns, &rows->series);
    for (int i = 0; i < count; i++)
        free(columns[i]);
    return status;
}

void rows_destroy(Rows *rows) {
    free(rows->row);
}

bool rows_are_due(const Rows *rows, int64_t every) {
    return every > 0 && rows->clock->step % every == 0;
}

void rows_append(const Rows *rows) {
    rows->row[0] = rows->clock->time;
    series_append(rows->series, rows->clock->step, rows->row);
}

void rows_append_if_first(const Rows *rows) {
    if (series_is_empty(rows->series))
        rows_append(rows);
}
