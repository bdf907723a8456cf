/* The files <stem>-<step>.vtkhdf, and their index <stem>.vtkhdf.series, which gives ParaView their times.
 * <stem>.hdf.series lists their links. Calls that return a status are collective. */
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

/* Finds the files that the folder already has, and makes the index list just those. It borrows `context` and
 * `stem`. Call time_series_destroy whatever the status. */
DsemStatus time_series_open(const MonitorContext *context, const char *stem, TimeSeries *series);
void time_series_destroy(TimeSeries *series);

/* Writes the file of the present step with vtk_write, and then the index. Does nothing if this run has
 * written that step already. */
DsemStatus time_series_add(TimeSeries *series, VtkCells cells, VtkContents contents, const void *source);
