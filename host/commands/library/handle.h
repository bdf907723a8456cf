/* The struct behind a DsemRun, and the set-up and checks that the library's calls share. */
#pragma once

#include <dsem/dsem.h>
#include <hdf5.h>
#include <locale.h>

#include "host/run/run_state.h"

struct DsemRun {
    RunOptions options;
    Run run;
    DsemStatus failure; /* of a step */
};

/* The caller's own settings, which dsem replaces while it works. */
typedef struct {
    locale_t locale;
    bool has_hdf5_handler;
    H5E_auto2_t hdf5_handler;
    void *hdf5_context;
} Caller;

/* Switches to the C locale and to the run's log, and returns the caller's locale and HDF5 error handler.
 * caller_restore puts those back, and turns the log off. */
Caller caller_set_aside(const RunOptions *options, MPI_Comm comm);
void caller_restore(const Caller *caller);

/* Calls the first now, and the second at the end of the scope. */
#define AS_THE_PROGRAM(options, comm)                                                                        \
    __attribute__((cleanup(caller_restore), unused)) const Caller caller = caller_set_aside(options, comm)

/* Whether MPI has been initialised and not yet finalised. */
bool mpi_is_running(void);

/* Refuses NULL, and a run whose step has failed. `call` is for the message. */
DsemStatus handle_require_usable(const DsemRun *handle, const char *call);
