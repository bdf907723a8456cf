/* What a DsemRun is, and what surrounds each call with one. */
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

Caller caller_set_aside(const RunOptions *options, MPI_Comm comm);
void caller_restore(const Caller *caller);

/* Holds until the end of the scope. */
#define AS_THE_PROGRAM(options, comm)                                                                        \
    __attribute__((cleanup(caller_restore), unused)) const Caller caller = caller_set_aside(options, comm)

bool mpi_is_running(void);

/* Refuses NULL, and a run whose step has failed. `call` is for the message. */
DsemStatus handle_require_sound(const DsemRun *handle, const char *call);
