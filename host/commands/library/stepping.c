/* A run's life: open, step, close. */
#include <math.h>

#include "host/base/memory.h"
#include "host/commands/library/handle.h"

static DsemStatus translate(const char *case_path, const DsemOptions *given, RunOptions *options) {
    static const BackendKind kinds[] = {[DSEM_BACKEND_AUTO] = BACKEND_AUTO,
                                        [DSEM_BACKEND_CPU] = BACKEND_CPU,
                                        [DSEM_BACKEND_CUDA] = BACKEND_CUDA};
    if (!case_path)
        return FAIL(DSEM_BAD_INPUT, "dsem_open needs the path of a case file.");
    if ((unsigned)given->backend >= COUNT_OF(kinds))
        return FAIL(DSEM_BAD_INPUT, "dsem_open: %d is no DsemBackend.", (int)given->backend);
    *options = (RunOptions){.case_path = case_path,
                            .overrides = given->overrides,
                            .folder = given->folder,
                            .backend = {.kind = kinds[given->backend], .transport = TRANSPORT_AUTO},
                            .restart = given->restart,
                            .from_path = given->from,
                            .log = given->log};
    while (given->overrides && given->overrides[options->override_count])
        options->override_count++;
    return DSEM_OK;
}

static void release(DsemRun *handle) {
    run_close(&handle->run);
    MPI_Comm_free(&handle->run.comm);
    free(handle);
}

static DsemStatus reported(DsemRun *handle, DsemStatus status) {
    if (status != DSEM_OK)
        run_report_failure(&handle->run, status);
    return handle->failure = status;
}

DsemStatus dsem_open(const char *case_path, const DsemOptions *options, MPI_Comm comm, DsemRun **run) {
    if (!run)
        return FAIL(DSEM_BAD_INPUT, "dsem_open needs the address of a DsemRun pointer.");
    *run = NULL;
    if (!mpi_is_running())
        return FAIL(DSEM_BAD_INPUT, "MPI is not running. Call dsem_initialize before dsem_open.");
    if (comm == MPI_COMM_NULL)
        return FAIL(DSEM_BAD_INPUT, "dsem_open needs a communicator, such as MPI_COMM_WORLD.");
    RunOptions translated = {0};
    TRY_ALL(comm, translate(case_path, options ? options : &(DsemOptions){0}, &translated));
    AS_THE_PROGRAM(&translated, comm);

    /* Our messages must not meet the caller's, and we check no MPI call's result. */
    MPI_Comm own = MPI_COMM_NULL;
    MPI_Comm_dup(comm, &own);
    MPI_Comm_set_errhandler(own, MPI_ERRORS_ARE_FATAL);
    DsemRun *handle = NEW(DsemRun, 1);
    handle->options = translated;
    const DsemStatus status = reported(handle, run_open(&handle->options, own, &handle->run));
    /* The caller's texts need not outlive this call. */
    handle->options = (RunOptions){.backend = translated.backend, .log = translated.log};
    if (status == DSEM_OK)
        *run = handle;
    else
        release(handle);
    return status;
}

static DsemStatus advance(DsemRun *handle, int64_t steps, double time) {
    AS_THE_PROGRAM(&handle->options, handle->run.comm);
    return reported(handle, run_advance(&handle->run, steps, time));
}

DsemStatus dsem_step(DsemRun *run, int64_t steps) {
    TRY(handle_require_usable(run, __func__));
    return steps < 0 ? FAIL(DSEM_BAD_INPUT, "dsem_step cannot take a negative number of steps.")
                     : advance(run, steps, INFINITY);
}

DsemStatus dsem_step_until(DsemRun *run, double time) {
    TRY(handle_require_usable(run, __func__));
    return isnan(time) ? FAIL(DSEM_BAD_INPUT, "dsem_step_until: the time is not a number.")
                       : advance(run, INT64_MAX, time);
}

DsemInfo dsem_info(const DsemRun *run) {
    if (!run)
        return (DsemInfo){.has_ended = true};
    const Run *inner = &run->run;
    return (DsemInfo){.step = inner->clock.step,
                      .time = inner->clock.time,
                      .dt = inner->clock.dt,
                      .has_ended = run->failure != DSEM_OK || run_has_ended(inner),
                      .order = inner->order,
                      .global_elements = inner->mesh.global_count,
                      .first_element = inner->mesh.first,
                      .elements = inner->mesh.count,
                      .points = inner->mesh.count * element_points(inner->order)};
}

DsemStatus dsem_close(DsemRun *run) {
    if (!run)
        return DSEM_OK;
    AS_THE_PROGRAM(&run->options, run->run.comm);
    if (!dsem_info(run).has_ended)
        run->run.stop_reason = "dsem_close";
    const DsemStatus status = run->failure == DSEM_OK ? reported(run, run_finish(&run->run)) : DSEM_OK;
    release(run);
    return status;
}
