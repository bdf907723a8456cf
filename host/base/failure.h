/* Errors: a function returns a status, and leaves its message here for the caller that reports it. */
#pragma once

#include <dsem/status.h>
#include <mpi.h>

#ifdef __cplusplus
extern "C" {
#endif

/* Records what went wrong, where, and how to mend it, in place of the last message. That message may be one
 * of the arguments. */
void failure_record(const char *format, ...) __attribute__((format(printf, 1, 2)));

/* The last message recorded on this rank. The next failure_record overwrites it. */
const char *failure_message(void);

/* Collective. If any rank failed, all return the status and hold the message of the lowest such rank. */
DsemStatus failure_agree(MPI_Comm comm, DsemStatus status);

/* For a failure that the other ranks cannot be told of: prints the message and ends them all. */
__attribute__((noreturn)) void failure_abort(void);

#ifdef __cplusplus
}
#endif

/* Records a message and evaluates to `status`, as in `return FAIL(DSEM_BAD_INPUT, "...")`. */
#define FAIL(status, ...) (failure_record(__VA_ARGS__), (status))

/* Returns from the calling function if `call` fails. */
#define TRY(call)                                                                                            \
    do {                                                                                                     \
        const DsemStatus tried = (call);                                                                     \
        if (tried != DSEM_OK)                                                                                \
            return tried;                                                                                    \
    } while (0)

/* Collective. TRY for a call that may fail on some ranks only: all ranks return together. */
#define TRY_ALL(comm, call) TRY(failure_agree((comm), (call)))
