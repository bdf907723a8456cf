/* The checkpoint that a sweep's members start from. The sweep keeps its own link or copy, origin.h5, so that
 * members added later start from the same field, even if the run that made it has gone on or gone. */
#pragma once

#include "host/commands/sweep/options.h"
#include "host/io/json.h"

typedef struct {
    char *path;   /* the file to read; NULL if members start from the case's initial field */
    char *source; /* what --from names, as an absolute path */
    int64_t step;
    double time;
} Branch;

/* Collective. Finds the checkpoint that --from names, or that the sweep has kept, and reads its step and
 * time. Refuses one other than that of the manifest's members. Call branch_destroy whatever the status. */
DsemStatus branch_find(const SweepOptions *options, const cJSON *manifest, MPI_Comm comm, Branch *branch);

/* Collective. Links or copies the checkpoint to origin.h5 in `folder` if need be, and points `path` at it. */
DsemStatus branch_keep(Branch *branch, const char *folder, MPI_Comm comm);

void branch_destroy(Branch *branch);
