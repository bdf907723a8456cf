#include "host/run/monitor_set.h"

#include "host/base/memory.h"
#include "host/monitors/table.h"

#define ADDRESS_OF(name) &name##_monitor,
static const Monitor *const all_monitors[] = {MONITORS(ADDRESS_OF) NULL};

/* Visits, as `each`, the active monitors that have `function`. */
#define EACH_WITH(set, function)                                                                             \
    for (const ActiveMonitor *each = (set)->active; each != (set)->active + (set)->count; each++)            \
        if (each->monitor->function)

size_t monitors_footprint(const Case *settings, int order, PartitionSize part) {
    size_t bytes = 0;
    for (const Monitor *const *monitor = all_monitors; *monitor; monitor++)
        bytes += (*monitor)->footprint ? (*monitor)->footprint(settings, order, part) : 0;
    return bytes;
}

size_t run_footprint(const Case *settings, int order, PartitionSize part) {
    return solver_footprint(settings, order, part) + monitors_footprint(settings, order, part);
}

DsemStatus monitors_create(MonitorContext context, MonitorSet *set) {
    *set = (MonitorSet){.context = context};
    for (const Monitor *const *monitor = all_monitors; *monitor; monitor++) {
        void *self = NULL;
        const DsemStatus status = (*monitor)->create(&set->context, &self);
        if (self) {
            set->active = memory_resize(set->active, (size_t)set->count + 1, sizeof *set->active);
            set->active[set->count++] = (ActiveMonitor){*monitor, self};
        }
        TRY_ALL(context.mesh->comm, status);
    }
    return DSEM_OK;
}

void monitors_destroy(MonitorSet *set) {
    for (int i = set->count - 1; i >= 0; i--)
        set->active[i].monitor->destroy(set->active[i].self);
    free(set->active);
    *set = (MonitorSet){0};
}

DsemStatus monitors_begin(const MonitorSet *set) {
    EACH_WITH(set, begin) TRY(each->monitor->begin(each->self));
    return DSEM_OK;
}

DsemStatus monitors_restore(const MonitorSet *set, Checkpoint *checkpoint) {
    EACH_WITH(set, restore) TRY(each->monitor->restore(each->self, checkpoint));
    return DSEM_OK;
}

DsemStatus monitors_after_step(const MonitorSet *set) {
    EACH_WITH(set, after_step) TRY(each->monitor->after_step(each->self));
    return DSEM_OK;
}

int monitors_history_columns(const MonitorSet *set, const char **names) {
    int total = 0;
    EACH_WITH(set, history_columns) {
        const char *const *own = NULL;
        const int count = each->monitor->history_columns(each->self, &own);
        for (int i = 0; names && i < count; i++)
            names[total + i] = own[i];
        total += count;
    }
    return total;
}

DsemStatus monitors_history(const MonitorSet *set, double *values) {
    EACH_WITH(set, history_columns) {
        const char *const *names = NULL;
        TRY(each->monitor->history(each->self, values));
        values += each->monitor->history_columns(each->self, &names);
    }
    return DSEM_OK;
}

DsemStatus monitors_save(const MonitorSet *set, Checkpoint *checkpoint) {
    EACH_WITH(set, save) TRY(each->monitor->save(each->self, checkpoint));
    return DSEM_OK;
}

DsemStatus monitors_write(const MonitorSet *set, WriteOccasion occasion) {
    OutputFolder *folder = set->context.folder;
    folder_forget_renewals(folder);
    EACH_WITH(set, write) TRY(each->monitor->write(each->self, occasion));
    for (const Monitor *const *monitor = all_monitors; *monitor; monitor++)
        for (const char *const *name = (*monitor)->average_files; name && *name; name++)
            TRY(folder_set_aside_if_stale(folder, *name));
    return DSEM_OK;
}

void monitors_summarise(const MonitorSet *set, cJSON *summary) {
    EACH_WITH(set, summarise) each->monitor->summarise(each->self, summary);
}

void monitors_print(const MonitorSet *set) {
    EACH_WITH(set, print) each->monitor->print(each->self);
}
