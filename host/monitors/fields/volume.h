/* The contents of field files: the whole mesh as Lagrange hexahedra. Calls that return a status are
 * collective. */
#pragma once

#include "host/monitors/averages/mean_flow.h"
#include "host/monitors/fields/vtk_file.h"

typedef struct {
    const MonitorContext *context;
    VtkCells cells;
    double spacing[MAX_N]; /* of a cell's points */
    /* One component at a time passes through these, so that output takes little of the device's memory. */
    Field at_solution, at_cells;
    const void *slope; /* for FieldValuesArgs */
    MeanFlow *mean;    /* NULL unless the case asks for mean fields */
} Volume;

/* The device bytes that volume_create will take on a rank. */
size_t volume_footprint(const Case *settings, int order, PartitionSize part);

/* Sets up output on cells of order `cell_order`, and the mean fields if the case asks for them. It borrows
 * `context`. Call volume_destroy whatever the status. */
DsemStatus volume_create(const MonitorContext *context, int cell_order, Volume *volume);
void volume_destroy(Volume *volume);

/* These write the present flow, or its means in time, which need a sample. Each is a VtkContents, whose
 * source is a Volume. */
DsemStatus volume_write_flow(const void *source, const VtkFile *file);
DsemStatus volume_write_mean(const void *source, const VtkFile *file);
