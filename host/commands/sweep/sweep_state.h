/* A sweep under way, shared by the files of this folder. The same on all ranks. */
#pragma once

#include "host/commands/sweep/branch.h"
#include "host/commands/sweep/groups.h"

typedef struct {
    const SweepOptions *options;
    MPI_Comm comm;
    double started_at;
    Branch branch;
    cJSON *manifest, *jobs;
    RankGroups groups;
    int failures; /* members that have failed under this command */
} Sweep;

/* Collective. Sets every job up as far as its first step, and notes the members' meshes in the manifest. */
DsemStatus sweep_validate(Sweep *sweep);

/* Collective. Runs jobs until none is left or the sweep must stop. A member's failure is only recorded. */
DsemStatus sweep_work(Sweep *sweep);
