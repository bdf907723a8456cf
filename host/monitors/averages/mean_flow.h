/* Fields averaged in time, from statistics.start on, and also along statistics.average if that is one axis.
 * The monitor that writes them passes its own calls on to these, under the same rules. */
#pragma once

#include "host/monitors/averages/moments.h"
#include "host/monitors/monitor.h"

typedef struct MeanFlow MeanFlow;

size_t mean_flow_footprint(const Case *settings, int order, PartSize part);

/* Starts with no past. Destroy *flow even if this fails. */
DsemStatus mean_flow_create(const MonitorContext *context, MeanFlow **flow);
/* The same for a second user, whose sums a checkpoint keeps under `name`. */
DsemStatus mean_flow_create_named(const MonitorContext *context, const char *name, MeanFlow **flow);
void mean_flow_destroy(MeanFlow *flow);

DsemStatus mean_flow_restore(MeanFlow *flow, Checkpoint *checkpoint);
DsemStatus mean_flow_after_step(MeanFlow *flow);
DsemStatus mean_flow_save(MeanFlow *flow, Checkpoint *checkpoint);

/* The time that the average covers: 0 until the first sample. */
double mean_flow_duration(const MeanFlow *flow);

/* Collective, once there is a sample. values: [element][MEAN_VALUES][n^3] at the solution points. */
DsemStatus mean_flow_read(MeanFlow *flow, double *values);
