/* Fields averaged in time, from statistics.start on, and also along statistics.average if that is one axis. A
 * monitor calls these from its own functions of the same names; those that return a status are collective. */
#pragma once

#include "host/monitors/averages/moments.h"
#include "host/monitors/monitor.h"

typedef struct MeanFlow MeanFlow;

/* The device bytes that mean_flow_create will take on a rank. */
size_t mean_flow_footprint(const Case *settings, int order, PartitionSize part);

/* Starts an empty average. Call mean_flow_destroy, which takes NULL too, whatever the status. */
DsemStatus mean_flow_create(const MonitorContext *context, MeanFlow **flow);

/* The same for a second user, whose sums a checkpoint keeps under `name`, which is borrowed. */
DsemStatus mean_flow_create_named(const MonitorContext *context, const char *name, MeanFlow **flow);
void mean_flow_destroy(MeanFlow *flow);

DsemStatus mean_flow_restore(MeanFlow *flow, Checkpoint *checkpoint);
DsemStatus mean_flow_after_step(MeanFlow *flow);
DsemStatus mean_flow_save(MeanFlow *flow, Checkpoint *checkpoint);

/* The time that the average covers: 0 until the first sample. */
double mean_flow_duration(const MeanFlow *flow);

/* Fills values[mesh->count][MEAN_VALUES][n^3] with the means at the solution points. There must have been a
 * sample. */
DsemStatus mean_flow_read(MeanFlow *flow, double *values);
