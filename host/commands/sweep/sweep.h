/* One run for each combination of some keys' values, in one folder that a later command can add to. */
#pragma once

#include "host/commands/sweep/options.h"

/* Collective. Runs the members that have not ended, and writes sweep.csv. A sweep that is stopped is DSEM_OK,
 * and so is one in which some members diverge, but not all. */
DsemStatus sweep_run(const SweepOptions *options, MPI_Comm comm);
