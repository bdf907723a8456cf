/* One group's way through the jobs. */
#include <errno.h>
#include <math.h>
#include <string.h>
#include <sys/stat.h>

#include "host/base/memory.h"
#include "host/base/parallel.h"
#include "host/base/text/quantity_text.h"
#include "host/commands/sweep/records.h"
#include "host/commands/sweep/sweep_state.h"
#include "host/commands/sweep/table.h"
#include "host/io/file.h"
#include "host/run/run.h"

static bool leads(const Sweep *sweep) {
    return comm_rank(sweep->groups.group) == 0;
}

/* log_line is silent on all but the job's first rank, and each group has its own news. */
static void announce(const cJSON *job, const char *news) {
    (void)printf("%s: %s\n", record_text(job, "folder"), news);
    (void)fflush(stdout);
}

/* The seconds that the next member may take: INFINITY with no limit, and 0 if the sweep must stop. The last
 * twentieth of the limit is left for writing, as a run leaves it. */
static double seconds_left(Sweep *sweep) {
    const double given = sweep->options->wall_time;
    const double limit = given > 0 ? given : record_number(sweep->jobs->child, "wall_seconds");
    double left = limit > 0 ? limit - fmin(0.05 * limit, 300) - (MPI_Wtime() - sweep->started_at) : INFINITY;
    if (left < 0 || groups_signal_received(&sweep->groups))
        left = 0;
    MPI_Allreduce(MPI_IN_PLACE, &left, 1, MPI_DOUBLE, MPI_MIN, sweep->groups.group);
    return left;
}

/* A member runs from the case as it was validated, whatever has happened to the file since. */
static DsemStatus prepare(const cJSON *job, const char *folder, const char *case_path, FILE **log) {
    const char *text = record_text(job, "case");
    TRY(file_write(case_path, text, strlen(text)));
    if (mkdir(folder, 0777) && errno != EEXIST)
        return file_failure("make the folder", folder, errno);
    SCOPED char *log_path = text_format("%s/log.txt", folder);
    if (!(*log = fopen(log_path, "ae")))
        return file_failure("write", log_path, errno);
    return DSEM_OK;
}

static DsemStatus refresh_table(const Sweep *sweep) {
    SCOPED char *draft = text_format("%s/table-%d", sweep->groups.scratch, sweep->groups.group_index);
    return table_write(sweep->options->folder, sweep->manifest, draft, false);
}

static DsemStatus conclude(const Sweep *sweep, const cJSON *job, RunOutcome outcome, double seconds,
                           FILE *log) {
    const bool has_message = outcome == RUN_DIVERGED || outcome == RUN_FAILED;
    SCOPED char *news = text_format("%s after %s%s%s", run_outcome_name(outcome), duration_text(seconds).text,
                                    has_message ? ": " : "", has_message ? failure_message() : "");
    announce(job, news);
    if (log && has_message)
        (void)fprintf(log, "%s\n", news);
    if (log)
        (void)fclose(log);
    SCOPED char *message = text_format("%s", failure_message());
    if (outcome == RUN_FAILED)
        (void)member_record_failure(sweep->options->folder, job, message);
    return refresh_table(sweep);
}

static DsemStatus run_job(Sweep *sweep, const cJSON *job, double seconds, RunOutcome *outcome) {
    const double start = MPI_Wtime();
    SCOPED char *folder = member_path(sweep->options->folder, job);
    SCOPED char *case_path = text_format("%s/%s.ini", sweep->groups.scratch, record_text(job, "folder"));
    RunOptions run = {.case_path = case_path,
                      .folder = folder,
                      .backend = sweep->options->backend,
                      .restart = true,
                      .from_path = sweep->branch.path,
                      .wall_time = isfinite(seconds) ? seconds : 0,
                      .signal_received = groups_signal_received,
                      .signal_context = &sweep->groups};
    MPI_Comm group = sweep->groups.group;
    *outcome = RUN_FAILED;
    if (leads(sweep))
        announce(job, "running");
    if (failure_agree(group, leads(sweep) ? prepare(job, folder, case_path, &run.log) : DSEM_OK) == DSEM_OK)
        (void)run_case(&run, group, outcome);
    return failure_agree(group, leads(sweep) ? conclude(sweep, job, *outcome, MPI_Wtime() - start, run.log)
                                             : DSEM_OK);
}

static DsemStatus work_through(Sweep *sweep, int *failures) {
    const int count = cJSON_GetArraySize(sweep->jobs);
    for (RunOutcome outcome = RUN_FINISHED; outcome != RUN_STOPPED;) {
        const double seconds = seconds_left(sweep);
        int job = count;
        if (seconds > 0)
            TRY(groups_take_job(&sweep->groups, count, &job));
        if (job == count)
            break;
        TRY(run_job(sweep, cJSON_GetArrayItem(sweep->jobs, job), seconds, &outcome));
        *failures += outcome == RUN_FAILED && leads(sweep);
    }
    return DSEM_OK;
}

DsemStatus sweep_work(Sweep *sweep) {
    TRY_ALL(sweep->comm, comm_rank(sweep->comm) ? DSEM_OK : refresh_table(sweep));
    int failures = 0;
    TRY(groups_agree(&sweep->groups, work_through(sweep, &failures)));
    MPI_Allreduce(&failures, &sweep->failures, 1, MPI_INT, MPI_SUM, sweep->comm);
    return DSEM_OK;
}
