/* The calls that need no run. */
#include "host/base/mpi_start.h"
#include "host/commands/library/handle.h"

static bool owns_mpi;

DsemStatus dsem_initialize(int *argc, char ***argv) {
    int ended = 0;
    MPI_Finalized(&ended);
    if (ended)
        return FAIL(DSEM_BAD_INPUT, "MPI has ended, and cannot start again. Call dsem_finalize last of all.");
    if (!mpi_is_running()) {
        mpi_start(argc, argv);
        owns_mpi = true;
    }
    return DSEM_OK;
}

void dsem_finalize(void) {
    if (owns_mpi && mpi_is_running())
        MPI_Finalize();
}

const char *dsem_version(void) {
    return DSEM_VERSION;
}

const char *dsem_message(void) {
    return failure_message();
}
