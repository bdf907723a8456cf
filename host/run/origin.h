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

/* Collective. Chooses the origin from the options and the folder's checkpoints, and changes no file. Refuses
 * a new run in a folder that holds results. The caller closes origin->checkpoint. */
DsemStatus origin_find(const RunOptions *options, const OutputFolder *folder, const Mesh *mesh,
                       Origin *origin);

/* Returns "<folder>/checkpoint-<step>.h5", which the caller frees. */
char *checkpoint_path_in(const char *folder, int64_t step);
