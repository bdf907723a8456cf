#include "host/commands/library/handle.h"

#include "host/base/log.h"

Caller caller_set_aside(const RunOptions *options, MPI_Comm comm) {
    /* Under the caller's locale, numbers in files could get decimal commas. */
    Caller caller = {.locale = uselocale(newlocale(LC_ALL_MASK, "C", (locale_t)0))};
    caller.has_hdf5_handler = H5Eget_auto2(H5E_DEFAULT, &caller.hdf5_handler, &caller.hdf5_context) >= 0;
    log_set_stream(comm_rank(comm) == 0 ? options->log : NULL);
    return caller;
}

void caller_restore(const Caller *caller) {
    log_set_stream(NULL);
    if (caller->has_hdf5_handler)
        (void)H5Eset_auto2(H5E_DEFAULT, caller->hdf5_handler, caller->hdf5_context);
    const locale_t plain = uselocale(caller->locale);
    if (plain != caller->locale)
        freelocale(plain);
}

bool mpi_is_running(void) {
    int started = 0;
    int ended = 0;
    MPI_Initialized(&started);
    MPI_Finalized(&ended);
    return started && !ended;
}

DsemStatus handle_require_usable(const DsemRun *handle, const char *call) {
    if (!handle)
        return FAIL(DSEM_BAD_INPUT, "%s was given no run. Check the status of dsem_open.", call);
    if (handle->failure != DSEM_OK)
        return FAIL(handle->failure, "%s was given a run whose step has failed. Close it.", call);
    return DSEM_OK;
}
