/* A CSV file with the same quantities for each of several places: columns `step`, `time`, `quantity.place`.
 * Our word comes first, so that no spreadsheet takes a user's name for a formula. */
#pragma once

#include "host/io/series.h"
#include "host/monitors/monitor.h"

typedef struct {
    Series *series;
    const Clock *clock;
    double *row;    /* the time, then `values` */
    double *values; /* [place][quantity], for the owner to fill on rank 0 */
} Rows;

/* Collective. `quantities` ends with NULL. Frees each name in `places`. */
DsemStatus rows_open(const MonitorContext *context, const char *file_name, const char *const *quantities,
                     int place_count, char **places, Rows *rows);
void rows_destroy(Rows *rows);

bool rows_are_due(const Rows *rows, int64_t every);
void rows_append(const Rows *rows);
/* For the start of a run: a file that goes on from a restart has its first row already. */
void rows_append_if_first(const Rows *rows);
