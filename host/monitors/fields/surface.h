/* The walls and the loads on them, now and averaged in time. Calls that return a status are collective. */
#pragma once

#include "host/monitors/averages/batches.h"
#include "host/monitors/fields/vtk_file.h"
#include "host/monitors/forces/loads.h"

typedef struct {
    LocalIndex face;  /* SIDES * element + side */
    LocalIndex entry; /* in device->boundary_faces */
    int of_element;   /* how many wall faces of its element come before it */
} WallFace;

typedef struct {
    const MonitorContext *context;
    VtkCells cells;
    WallFace *walls;      /* [cells.count], in the order of the mesh */
    int most_per_element; /* on any rank; 0 if the mesh has no wall */
    Loads loads;

    bool is_averaging;
    double *sums;    /* on the device: LoadSampleArgs */
    Batches samples; /* one batch, never closed, which only keeps the time */
} Surface;

/* The device bytes that surface_create will take on a rank. */
size_t surface_footprint(const Case *settings, int order, PartitionSize part);

/* Lists this rank's wall faces, slip walls too, to be written as cells of order `cell_order`. It borrows
 * `context`. Call surface_destroy whatever the status. */
DsemStatus surface_create(const MonitorContext *context, int cell_order, Surface *surface);
void surface_destroy(Surface *surface);

/* These add a sample if one is due, and store and restore the sums. Each does nothing unless the surface is
 * averaging. */
DsemStatus surface_after_step(Surface *surface);
DsemStatus surface_save(const Surface *surface, Checkpoint *checkpoint);
DsemStatus surface_restore(Surface *surface, Checkpoint *checkpoint);

/* These fill values[cells.count][SURFACE_LOADS][a + n b] with the present loads, or with their means in time.
 * The means need a sample. */
DsemStatus surface_read_flow(const Surface *surface, double *values);
DsemStatus surface_read_mean(const Surface *surface, double *values);

/* These write the same to a VTKHDF file. Each is a VtkContents, whose source is a Surface. */
DsemStatus surface_write_flow(const void *source, const VtkFile *file);
DsemStatus surface_write_mean(const void *source, const VtkFile *file);
