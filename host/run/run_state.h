/* A run in progress, and the parts of run_case. All calls are collective unless marked. */
#pragma once

#include "host/io/series.h"
#include "host/run/monitor_set.h"
#include "host/run/options.h"
#include "host/run/progress.h"
#include "host/run/requests.h"

typedef struct {
    const RunOptions *options;
    MPI_Comm comm;
    Case *settings;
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

/* run.c. Loads the case and sets its flow. `options` must outlive the run, which needs run_close even if
 * this fails. */
DsemStatus run_open(const RunOptions *options, MPI_Comm comm, Run *run);
/* Writes the last output and the summary. */
DsemStatus run_finish(Run *run);
/* Adds where to go on from to the failure's message, and leaves that in summary.json if it can. */
void run_report_failure(Run *run, DsemStatus status);
void run_close(Run *run);

/* start.c: sets the flow from the case or a checkpoint, and readies the folder. */
DsemStatus run_start(Run *run);
/* Goes on at the schedule's order from the checkpoint of this step. */
DsemStatus run_change_order(Run *run);
void run_release_solver(Run *run);

/* loop.c: takes `steps` steps, or fewer if the flow reaches `time` or the run ends. */
DsemStatus run_advance(Run *run, int64_t steps, double time);
/* The case has ended, or the run was asked to stop. No communication. */
bool run_has_ended(const Run *run);
DsemStatus run_write_last_output(Run *run);

/* output.c */
DsemStatus run_open_history(Run *run);
DsemStatus run_write_history(Run *run);
/* Does nothing if the folder has the checkpoint of this step. */
DsemStatus run_write_checkpoint(Run *run);

/* summary.c. `message` tells of a failure, or is NULL. */
DsemStatus run_write_summary(Run *run, const char *status, const char *message);
/* The step that the folder's summary.json had reached, or -1. */
int64_t run_read_earlier_summary(Run *run);
/* No communication. */
double run_ns_per_point_stage(const Run *run);
