/* The flow on planes across a channel, on a uniform grid. */
#pragma once

#include "host/monitors/averages/channel.h"
#include "host/monitors/monitor.h"
#include "host/monitors/spectra/fourier.h"
#include "host/monitors/spectra/sampling.h"

typedef struct {
    MonitorContext context;
    Channel channel;
    UniformAxis axes[2]; /* the periodic ones, in ascending order */
    int height_count;
    int plane_count; /* in a folded channel, the mirror image of each height follows them all */

    int cut_count;
    PlaneCut *cuts;
    LocalIndex *cut_elements;
    PlaneValuesArgs args;
    double *sampled; /* [cut][b][a][VARIABLES] on the uniform grid */
} Planes;

/* Collective. Sets up the planes at statistics.spectra_heights, and refuses a mesh that is not a channel with
 * uniform periodic axes. Call planes_destroy whatever the status. */
DsemStatus planes_create(const MonitorContext *context, Planes *planes);
void planes_destroy(Planes *planes);

/* Collective. Interpolates the present state to this rank's part of the planes, in planes->sampled. */
DsemStatus planes_sample(Planes *planes);

/* One FLOW_ variable of the last sample, over (first axis, second axis, plane). The caller frees the grid's
 * values. */
Grid planes_grid(const Planes *planes, int variable);
