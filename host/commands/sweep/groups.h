/* Groups of ranks that work through a list of jobs side by side.
 *
 * They meet in a scratch folder. Making a folder is atomic on every file system, and unlike a message it
 * needs no answer from a rank that is busy with a step, so no rank is set aside to hand out work. */
#pragma once

#include <stdbool.h>

#include "host/base/failure.h"

typedef struct {
    MPI_Comm all, group;
    int group_index, group_count;
    char *scratch;

    int next_job;
    int relayed_signal;
    bool has_relayed;
    double polled_at;
} RankGroups;

/* Collective over `all`, like the next two. Splits the ranks into `group_count` groups, and makes the scratch
 * folder within `folder`, whose lock the caller must hold. Call groups_close whatever the status. */
DsemStatus groups_open(const char *folder, MPI_Comm all, int group_count, RankGroups *groups);
void groups_close(RankGroups *groups);

/* Like failure_agree, for groups that arrive hours apart: the early ones sleep. */
DsemStatus groups_agree(RankGroups *groups, DsemStatus status);

/* Collective over the group. Claims the first job that no group has taken, and sets *job to its index, or to
 * `job_count` if none is left. */
DsemStatus groups_take_job(RankGroups *groups, int job_count, int *job);

/* The stop signal that this rank, or lately any other, has received; or 0. `context` is the RankGroups. Not
 * collective. */
int groups_signal_received(void *context);
