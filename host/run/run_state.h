/* A run in progress, and the parts of run_case. All calls are collective unless marked. */
#pragma once

#include "host/io/series.h"
#include "host/run/changes.h"
#include "host/run/monitor_set.h"
#include "host/run/options.h"
#include "host/run/progress.h"
#include "host/run/requests.h"

typedef struct {
    const RunOptions *options;
    MPI_Comm comm;
    Case *settings;
    char *table_checksums; /* as of the start */
    CaseChanges changes;   /* since the checkpoint that it started from */
    Mesh mesh;
    OutputFolder *folder;
    SeriesList series;

    Solver *solver;
    int order;
    Clock clock; /* as of the last good step; it outlasts a solver */
    MonitorSet monitors;
    bool monitors_have_written;

    Series *history;
    int64_t history_step;    /* of the last row, or -1 */
    int64_t checkpoint_step; /* of the folder's newest checkpoint, or -1 */
    bool owns_summary;       /* summary.json, if there is one, is this run's to replace */
    const char *stop_reason; /* NULL unless it stopped early */

    RequestExchange requests;
    Progress progress;

    /* Wall-clock seconds and work since run_open was called. */
    int64_t first_step;
    double started_at, setup_seconds, stepping_seconds, point_stages;
    double checkpoint_at, longest_checkpoint, step_seconds;
    double earlier_ns_per_point_stage; /* from the summary that was there */
} Run;

/* In run.c. Loads the case and its mesh, locks the folder, and calls run_start. `options` must outlive the
 * run, and *run must not move. Call run_close whatever the status. */
DsemStatus run_open(const RunOptions *options, MPI_Comm comm, Run *run);

/* Writes the last output and the summary, and logs the closing lines. */
DsemStatus run_finish(Run *run);

/* Adds the checkpoint to restart from to the failure's message, and writes that to summary.json if it can. */
void run_report_failure(Run *run, DsemStatus status);

/* Frees all that the run holds, and unlocks its folder. It writes nothing. */
void run_close(Run *run);

/* In start.c. Creates the solver and the monitors, sets the flow from the case or a checkpoint, and readies
 * the folder. */
DsemStatus run_start(Run *run);

/* Replaces the solver and the monitors by those of the order that the schedule now asks for. It restarts them
 * from the checkpoint of this step, which must have been written. */
DsemStatus run_change_order(Run *run);

/* Destroys the monitors and the solver, if there are any. */
void run_release_solver(Run *run);

/* In loop.c. Takes `steps` steps, with all output that falls due, or fewer if the flow reaches `time` or the
 * run ends. */
DsemStatus run_advance(Run *run, int64_t steps, double time);

/* Whether the case has ended, or the run was asked to stop. Not collective. */
bool run_has_ended(const Run *run);

/* Writes the last row of history.csv, a checkpoint and the monitors' files. */
DsemStatus run_write_last_output(Run *run);

/* In output.c. Opens history.csv, and writes its first row if it has none. */
DsemStatus run_open_history(Run *run);

/* Appends the row of this step, unless that has been done. */
DsemStatus run_write_history(Run *run);

/* Syncs the CSV series, writes a checkpoint unless the folder has that of this step, and removes those beyond
 * output.checkpoints_kept. */
DsemStatus run_write_checkpoint(Run *run);

/* In summary.c. Replaces summary.json. `status` is "running" or a run_outcome_name; `message` tells of a
 * failure, or is NULL. */
DsemStatus run_write_summary(Run *run, const char *status, const char *message);

/* Returns the step that the folder's summary.json had reached, or -1. Also sets
 * earlier_ns_per_point_stage. */
int64_t run_read_earlier_summary(Run *run);

/* Stepping time x ranks/(points x stages), in ns; the earlier summary's if no step was taken. Not
 * collective. */
double run_ns_per_point_stage(const Run *run);
