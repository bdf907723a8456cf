/* What the caller asks of a sweep. */
#pragma once

#include "host/device/device.h"

typedef struct {
    const char *case_path;
    int override_count;
    const char *const *overrides; /* each `section.key=value` */
    int axis_count;
    const char *const *axes; /* each `section.key=value,value,...` */
    const char *folder;
    BackendRequest backend;

    const char *from_path; /* a checkpoint or a run's folder that all members branch from, or NULL */
    /* Flow time from the members' start to their end, and to the start of statistics. NAN leaves the case. */
    double duration, settle;

    int ranks_per_member; /* 0: as many members at once as there are ranks */
    double wall_time;     /* seconds for the whole sweep; 0 takes the case's output.wall_time */
} SweepOptions;
