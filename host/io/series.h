/* A CSV file that gains a row now and then: `step`, then numbers to 17 digits. Across restarts no row is lost
 * or repeated: rows from after the checkpoint are set aside, and columns are matched by name. */
#pragma once

#include "host/io/folder.h"

typedef struct Series Series;

/* The series of one output folder. Start from {folder}, and end with series_close_all. */
typedef struct {
    OutputFolder *folder;
    Series *first;
} SeriesList;

/* Collective. `columns` are those after `step`, and are quoted as needed. The list owns the series; opening
 * a name again, as after a change of order, gives the same one. */
DsemStatus series_open(SeriesList *list, const char *name, int column_count, const char *const *columns,
                       Series **series);

/* Writes a row of values[column_count]. Not collective: only the values of rank 0 count. A step that the file
 * already has is skipped. A failure to write is kept for series_sync_all to report. */
void series_append(Series *series, int64_t step, const double *values);

/* Whether the file has no row yet. The answer holds on rank 0 alone. */
bool series_is_empty(const Series *series);
/* True on rank 0 once a write has failed. */
bool series_any_failed(const SeriesList *list);

/* Collective. Syncs all files to disk, and reports any write that has failed. */
DsemStatus series_sync_all(SeriesList *list);

/* Closes and frees every series of the list, without syncing. Not collective. */
void series_close_all(SeriesList *list);
