/* A mesh that is extruded along the one averaged axis, seen as its cross-section. */
#pragma once

#include <stdbool.h>

#include "host/base/all_to_all.h"
#include "host/io/csv_text.h"
#include "host/monitors/averages/mean_flow.h"
#include "host/monitors/averages/moments.h"
#include "host/monitors/monitor.h"

typedef struct {
    int axis;     /* or NO_AXIS, unless the case averages along exactly one */
    int plane[2]; /* the other two, ascending */
} Span;

Span span_of(const Case *settings, int periodic_axes);

/* Collective. Refuses `key` of [statistics] unless there is a span and the mesh is extruded along it. */
DsemStatus span_require(const MonitorContext *context, const char *key, Span *span);

/* The elements at the lower end of the span stand for their columns. */
bool span_begins_at(Span span, const Mesh *mesh, LocalIndex element);

/* The headings of the two coordinates. */
void span_name_coordinates(Span span, CsvText *csv);

/* A row of `place_count` plain numbers, and then of `count` figures, each with its error. */
void span_write_row(CsvText *csv, int place_count, const double *place, int count, const double *figures,
                    const double *errors);

enum { MEAN_COLUMNS = MEAN_VALUES + 3 };

extern const char *const mean_column_names[MEAN_COLUMNS];

/* From MEAN_VALUES that lie `step` apart. */
void mean_columns_of(const double *means, size_t step, double columns[MEAN_COLUMNS]);

/* Where a function changes sign between two arguments at which its signs differ, by a root or a jump. */
static inline double sign_change(double (*function)(const void *context, double at), const void *context,
                                 double low, double high) {
    enum { HALVINGS = 52 };
    const bool starts_positive = function(context, low) > 0;
    for (int i = 0; i < HALVINGS; i++) {
        const double middle = (low + high) / 2;
        *((function(context, middle) > 0) == starts_positive ? &low : &high) = middle;
    }
    return (low + high) / 2;
}
