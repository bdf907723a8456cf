/* A CSV file with the same quantities for each of several places: columns `step`, `time`, `quantity.place`.
 * Our word comes first, so that no spreadsheet takes a user's name for a formula. */
#pragma once

#include "host/io/series.h"
#include "host/monitors/monitor.h"

typedef struct {
    Series *series;
    const Clock *clock;
    double *row;    /* the time, then `values` */
    double *values; /* [place][quantity], for the monitor to fill on rank 0 */
} Rows;

/* Collective. Opens the file in the run's folder. `quantities` ends with NULL. Frees each string of
 * places[place_count], but not the array. Call rows_destroy whatever the status. */
DsemStatus rows_open(const MonitorContext *context, const char *file_name, const char *const *quantities,
                     int place_count, char **places, Rows *rows);
void rows_destroy(Rows *rows);

/* Whether the present step is a multiple of `every`; never if that is 0. */
bool rows_are_due(const Rows *rows, int64_t every);

/* Writes `values` as the row of the present step. Not collective. */
void rows_append(const Rows *rows);

/* The same, but only into an empty file: one that goes on from a restart has its first row already. */
void rows_append_if_first(const Rows *rows);
