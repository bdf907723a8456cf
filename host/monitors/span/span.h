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
    int plane[2]; /* the other two: first that of the stream if it is one of them, and else the lower */
    int sense;    /* 1 or -1 as the stream runs along plane[0] or against it; 0 if it runs along the span */
} Span;

/* The one axis that the case averages along, on a mesh with these periodic axes; or NO_AXIS. */
int span_axis(const Case *settings, int periodic_axes);

/* The span that the case asks for. Its axis is NO_AXIS if there is none. */
Span span_of(const MonitorContext *context);

/* Collective. Fills `span`, and refuses `key` of [statistics] unless there is one and the mesh is extruded
 * along it. */
DsemStatus span_require(const MonitorContext *context, const char *key, Span *span);

/* Whether the element lies at the lower end of the span. Those elements stand for their columns. */
bool span_begins_at(Span span, const Mesh *mesh, LocalIndex element);

/* Appends the headings of the plane's two coordinates, such as x,y. */
void span_name_coordinates(Span span, CsvText *csv);

/* Appends a row of place[place_count], and then of figures[count], each followed by its error. */
void span_write_row(CsvText *csv, int place_count, const double *place, int count, const double *figures,
                    const double *errors);

enum { MEAN_COLUMNS = MEAN_VALUES + 3 };

extern const char *const mean_column_names[MEAN_COLUMNS];

/* Fills the columns of mean_column_names from MEAN_VALUES that lie `step` apart: the means, and then the rms
 * of u, v and w. */
void mean_columns_of(const double *means, size_t step, double columns[MEAN_COLUMNS]);

/* Finds by bisection where a function changes sign, by a root or a jump. Its signs at `low` and `high` must
 * differ. */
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
