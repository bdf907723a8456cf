/* A VTKHDF file of Lagrange cells of one order, each with points of its own. Its contents do not depend on
 * the rank count. Every call is collective and returns the same status on all ranks. */
#pragma once

#include "host/io/hdf5_file.h"
#include "host/monitors/monitor.h"

typedef struct {
    int dimensions; /* 2 or 3 */
    int order;
    GlobalIndex count; /* on this rank */
} VtkCells;

typedef struct {
    Hdf5File *hdf5;
    VtkCells cells;
    int cell_points;
    Hdf5Type value_type;
} VtkFile;

/* Writes the points and the arrays. */
typedef DsemStatus (*VtkContents)(const void *source, const VtkFile *file);

/* The order of cells that lose nothing of the solution or the geometry, unless the case asks for another. */
int vtk_cell_order(const MonitorContext *context);

/* Writes `name` in the output folder, with the present time, whole or not at all. */
DsemStatus vtk_write(const MonitorContext *context, const char *name, VtkCells cells, VtkContents contents,
                     const void *source);

/* A cell's points are equally spaced, with the first direction fastest. points: [cell][point][3]. */
DsemStatus vtk_write_points(const VtkFile *file, const double *points);
/* values: [cell][point][components]. */
DsemStatus vtk_write_point_array(const VtkFile *file, const char *name, int components, const double *values);
DsemStatus vtk_write_cell_array(const VtkFile *file, const char *name, const int32_t *values);
/* One number for the whole file. */
DsemStatus vtk_write_number(const VtkFile *file, const char *name, double value);

/* On one rank alone. False if the file cannot be read. */
bool vtk_read_time(const char *path, double *time);
