/* A mesh that is extruded along the one averaged axis, seen as its cross-section. */
#pragma once

#include "host/io/csv_text.h"
#include "host/mesh/mail.h"
#include "host/solver/monitor.h"
#include "host/statistics/moments.h"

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
