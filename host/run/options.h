/* What the caller asks of a run. */
#pragma once

#include <stdbool.h>
#include <stdint.h>
#include <stdio.h>

#include "host/device/device.h"

typedef struct {
    const char *case_path;
    int override_count;
    const char *const *overrides; /* each `section.key=value` */
    const char *folder;           /* NULL: output/<the case file's name> */
    BackendRequest backend;

    /* Goes on from restart_path, or from the folder's newest good checkpoint if that is NULL. A folder with
     * no checkpoint starts from the beginning, so `restart` is safe on a new or killed run. */
    bool restart;
    const char *restart_path;
    /* Another run's checkpoint, or its folder, to take the field and clock from; statistics and history start
     * afresh. With `restart` too, it is used only if the folder has no checkpoint of its own. */
    const char *from_path;

    double wall_time; /* seconds from this call, in place of output.wall_time; 0 leaves that */
    FILE *log;        /* rank 0 writes here; may be NULL */

    /* If set, it is asked at each step in place of stop_signal_received. */
    int (*signal_received)(void *context);
    void *signal_context;
    /* If set, the run is only set up, to check it: it ends before its first step and checkpoint, and gives
     * its mesh's fingerprint here. It still writes a few small files. */
    uint64_t *setup_only_fingerprint;
} RunOptions;
