/* The monitors that one case uses, driven together. See host/monitors/monitor.h for each call. */
#pragma once

#include "host/monitors/monitor.h"

typedef struct {
    const Monitor *monitor;
    void *self;
} ActiveMonitor;

typedef struct {
    MonitorContext context;
    ActiveMonitor *active;
    int count;
} MonitorSet;

/* The solution points in one element. */
static inline int64_t element_points(int order) {
    return (int64_t)(order + 1) * (order + 1) * (order + 1);
}

/* The device bytes that the monitors will take on a rank. */
size_t monitors_footprint(const Case *settings, int order, PartitionSize part);

/* The same for the solver and the monitors together. */
size_t run_footprint(const Case *settings, int order, PartitionSize part);

/* Collective. Creates the monitors that the case uses. They may point into *set, so that must not move. Call
 * monitors_destroy afterwards, whatever the status. */
DsemStatus monitors_create(MonitorContext context, MonitorSet *set);
void monitors_destroy(MonitorSet *set);

/* Each of the rest calls the function of that name in every monitor that has it, in the table's order. Those
 * that return a status are collective. */
DsemStatus monitors_begin(const MonitorSet *set);
DsemStatus monitors_restore(const MonitorSet *set, Checkpoint *checkpoint);
DsemStatus monitors_after_step(const MonitorSet *set);

/* Returns the count of all their columns, and fills `names` unless it is NULL. monitors_history fills as many
 * values. */
int monitors_history_columns(const MonitorSet *set, const char **names);
DsemStatus monitors_history(const MonitorSet *set, double *values);
DsemStatus monitors_save(const MonitorSet *set, Checkpoint *checkpoint);
DsemStatus monitors_write(const MonitorSet *set, WriteOccasion occasion);
void monitors_summarise(const MonitorSet *set, cJSON *summary);
void monitors_print(const MonitorSet *set);
