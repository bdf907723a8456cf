/* The files <stem>-<step>.vtkhdf, and their index <stem>.vtkhdf.series, which gives ParaView their times.
 * Calls that return a status are collective. */
#pragma once

#include "host/monitors/fields/vtk_file.h"

typedef struct {
    const MonitorContext *context;
    const char *stem;
    int64_t written_step; /* by this run, or -1 */
    /* On rank 0. */
    int count;
    int64_t *steps;
    double *times;
} TimeSeries;

/* Takes up the files that the folder holds, and makes the index list just those. */
DsemStatus time_series_open(const MonitorContext *context, const char *stem, TimeSeries *series);
void time_series_destroy(TimeSeries *series);

/* Writes the file of the present step, unless this run just has, and then the index. */
DsemStatus time_series_add(TimeSeries *series, VtkCells cells, VtkContents contents, const void *source);
