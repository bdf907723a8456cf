/* Where a run takes its first field from. */
#pragma once

#include "host/io/checkpoint.h"
#include "host/io/folder.h"
#include "host/run/options.h"

typedef enum {
    ORIGIN_INITIAL, /* the case's initial field */
    ORIGIN_OWN,     /* a checkpoint of the output folder */
    ORIGIN_FOREIGN, /* a restart from a checkpoint that lies elsewhere */
    ORIGIN_BRANCH   /* the field and clock of another run */
} OriginKind;

typedef struct {
    OriginKind kind;
    Checkpoint *checkpoint; /* open and verified; NULL for ORIGIN_INITIAL */
} Origin;

/* Collective. Changes no file. Refuses a new run in a folder that holds results. */
DsemStatus origin_find(const RunOptions *options, const OutputFolder *folder, const Mesh *mesh,
                       Origin *origin);

/* Free it. */
char *checkpoint_path_in(const char *folder, int64_t step);
