/* Joins what the command asks for with what the folder holds. Nothing here communicates or writes. */
#pragma once

#include "host/commands/sweep/branch.h"

/* Brings the manifest up to date, and appends the members that need to run to the array `jobs`. A job has the
 * `folder` and `vary` of its member, all its `overrides`, its `case` as run, and that case's
 * `wall_seconds`. */
DsemStatus sweep_plan(const SweepOptions *options, const Branch *branch, cJSON *manifest, cJSON *jobs);

/* The *count overrides of a job. The caller frees the array; the strings stay the job's. */
const char **job_overrides(const cJSON *job, int *count);

/* Puts the member's varied values before the recorded message, and returns `status`. */
DsemStatus member_blame(const cJSON *member, DsemStatus status);
