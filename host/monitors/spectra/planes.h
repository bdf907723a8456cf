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

/* Collective. At statistics.spectra_heights. Destroy them even after a failure. */
DsemStatus planes_create(const MonitorContext *context, Planes *planes);
void planes_destroy(Planes *planes);

/* Collective. Takes the present flow. */
DsemStatus planes_sample(Planes *planes);

/* One FLOW_ variable of the last sample, over (first axis, second axis, plane). Free its values. */
Grid planes_grid(const Planes *planes, int variable);
