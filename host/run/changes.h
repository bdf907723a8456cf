/* What has changed between a checkpoint and the case that goes on from it. */
#pragma once

#include "host/device/flow_axes.h"
#include "host/io/checkpoint.h"

typedef struct {
    CaseChange level;
    char *lines;                   /* for the log, each ending in a newline; NULL if nothing has changed */
    double internal_energy_factor; /* that keeps the temperature */
} CaseChanges;

/* Collective. A line for each inflow table with a checksum of its numbers, which a checkpoint keeps since a
 * file can change under its name. The caller frees it. */
char *changes_table_checksums(const Case *settings, MPI_Comm comm);

/* Collective. Stores what changes_find needs beyond the case's text. */
DsemStatus changes_save(Checkpoint *checkpoint, const char *table_checksums, const FlowAxes *axes);

/* Collective. Compares the checkpoint's case with `settings`, and notes the level in its header. The caller
 * frees changes->lines whatever the status. */
DsemStatus changes_find(const Case *settings, const char *table_checksums, const FlowAxes *axes,
                        Checkpoint *checkpoint, CaseChanges *changes);

/* Gives state[elements][VARIABLES][points] the energy that its density, velocity and temperature have in the
 * new gas. */
void changes_convert_state(const CaseChanges *changes, LocalIndex elements, int64_t points, double *state);

/* Logs the changes, and what becomes of the flow. */
void changes_print(const CaseChanges *changes);
