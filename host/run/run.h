/* One run of a case, from its file to its output folder. */
#pragma once

#include "host/run/options.h"

typedef enum { RUN_FINISHED, RUN_STOPPED, RUN_DIVERGED, RUN_FAILED } RunOutcome;

/* As `status` in summary.json: "finished", "stopped", "diverged" or "failed". */
const char *run_outcome_name(RunOutcome outcome);

/* Collective. Runs the case from its start or restart to its end, and writes its output folder. A run that
 * stops for a signal or its wall time is DSEM_OK too. On an error the caller reports failure_message().
 * `outcome` may be NULL. Signals count once stop_signals_install has been called. */
DsemStatus run_case(const RunOptions *options, MPI_Comm comm, RunOutcome *outcome);

/* Returns output/<the case file's name without its extension>, which the caller frees. */
char *run_default_folder(const char *case_path);
