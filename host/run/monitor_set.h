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

static inline int64_t element_points(int order) {
    return (int64_t)(order + 1) * (order + 1) * (order + 1);
}

size_t monitors_footprint(const Case *settings, int order, PartSize part);
/* Of the solver and the monitors together. */
size_t run_footprint(const Case *settings, int order, PartSize part);

/* Call monitors_destroy afterwards, whatever the status. */
DsemStatus monitors_create(MonitorContext context, MonitorSet *set);
void monitors_destroy(MonitorSet *set);

DsemStatus monitors_begin(const MonitorSet *set);
DsemStatus monitors_restore(const MonitorSet *set, Checkpoint *checkpoint);
DsemStatus monitors_after_step(const MonitorSet *set);
/* Returns the count of all their columns, and fills `names` unless it is NULL. */
int monitors_history_columns(const MonitorSet *set, const char **names);
DsemStatus monitors_history(const MonitorSet *set, double *values);
DsemStatus monitors_save(const MonitorSet *set, Checkpoint *checkpoint);
DsemStatus monitors_write(const MonitorSet *set, WriteOccasion occasion);
void monitors_summarise(const MonitorSet *set, cJSON *summary);
void monitors_print(const MonitorSet *set);
