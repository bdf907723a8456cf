/* A VTKHDF file of Lagrange cells of one order, each with points of its own. Its contents do not depend on
 * the rank count. Every call is collective and returns the same status on all ranks. */
#pragma once

#include "host/io/hdf5_file.h"
#include "host/monitors/monitor.h"

/* ParaView 5.11 knows the format only by the second ending. */
#define VTK_EXTENSION "vtkhdf"
#define VTK_OLD_EXTENSION "hdf"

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

/* Writes the points and the arrays of `source`, with the vtk_write_ functions below. */
typedef DsemStatus (*VtkContents)(const void *source, const VtkFile *file);

/* The order of cells that lose nothing of the solution or the geometry, unless the case asks for another. */
int vtk_cell_order(const MonitorContext *context);

/* Writes <stem>.vtkhdf in the output folder, whole or not at all: the cells and the present time, and then
 * what contents(source, file) adds. It then calls vtk_link. */
DsemStatus vtk_write(const MonitorContext *context, const char *stem, VtkCells cells, VtkContents contents,
                     const void *source);

/* Makes <stem>.hdf a link to that file. Not collective. */
void vtk_link(OutputFolder *folder, const char *stem);

/* Writes this rank's points[cell][point][3]. A cell's points are equally spaced in reference coordinates,
 * with the first direction fastest. */
DsemStatus vtk_write_points(const VtkFile *file, const double *points);

/* Writes this rank's values[cell][point][components], in the precision of output.fields_precision. */
DsemStatus vtk_write_point_array(const VtkFile *file, const char *name, int components, const double *values);

/* Writes one integer for each of this rank's cells. */
DsemStatus vtk_write_cell_array(const VtkFile *file, const char *name, const int32_t *values);

/* Writes one number, that of rank 0, for the whole file. */
DsemStatus vtk_write_number(const VtkFile *file, const char *name, double value);

/* Reads the flow time of such a file. Not collective. False if the file cannot be read. */
bool vtk_read_time(const char *path, double *time);
