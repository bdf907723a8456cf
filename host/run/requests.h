/* What one rank notices and all must act on at the same step. The requests travel while the next step is
 * computed, so no rank waits for it. */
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

/* All are collective. */
void requests_open(MPI_Comm comm, RequestExchange *exchange);
void requests_send(RequestExchange *exchange, Requests own);
/* Returns what any rank asked for in the last requests_send, or nothing if that has been received already. */
Requests requests_receive(RequestExchange *exchange);
void requests_close(RequestExchange *exchange);

/* For the whole process. A second SIGINT ends it at once. */
DsemStatus stop_signals_install(void);

/* The signal that this process has received, or 0. It is never cleared. */
int stop_signal_received(void);
const char *stop_signal_name(int number);
