/* Requests to stop or to write a checkpoint, which one rank notices and all must act on at the same step, and
 * the signals that raise them. The requests travel while the next step is computed, so no rank waits for
 * them. */
#pragma once

#include <mpi.h>

#include "host/base/failure.h"

typedef struct {
    int signal; /* its number, or 0 */
    int out_of_time;
    int checkpoint;
    int write_failed;
} Requests;

typedef struct {
    MPI_Comm comm;
    MPI_Request pending;
    Requests sent, agreed;
} RequestExchange;

/* These four are collective. The first duplicates `comm`, and requests_close frees the copy. */
void requests_open(MPI_Comm comm, RequestExchange *exchange);

/* Starts combining the ranks' requests, and does not wait. Receive them before sending again. */
void requests_send(RequestExchange *exchange, Requests own);

/* Waits for the last requests_send, and returns what any rank asked for; all zero if that has been received
 * already. */
Requests requests_receive(RequestExchange *exchange);
void requests_close(RequestExchange *exchange);

/* Makes the whole process note SIGTERM, SIGINT, SIGUSR1 and SIGUSR2 as requests to stop, and ignore SIGPIPE
 * and SIGXFSZ. A second SIGINT ends it at once. */
DsemStatus stop_signals_install(void);

/* The signal that this process has received, or 0. It is never cleared. */
int stop_signal_received(void);

/* The name of one of those four signals, such as "SIGTERM". */
const char *stop_signal_name(int number);
