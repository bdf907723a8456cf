#include "host/run/requests.h"

#include <errno.h>
#include <signal.h>
#include <string.h>

#include "host/base/memory.h"

void requests_open(MPI_Comm comm, RequestExchange *exchange) {
    *exchange = (RequestExchange){.pending = MPI_REQUEST_NULL};
    MPI_Comm_dup(comm, &exchange->comm);
}

/* The analyser cannot follow a request from one function to another. */
/* NOLINTBEGIN(clang-analyzer-optin.mpi.MPI-Checker) */
void requests_send(RequestExchange *exchange, Requests own) {
    exchange->sent = own;
    MPI_Iallreduce(&exchange->sent, &exchange->agreed, sizeof own / sizeof(int), MPI_INT, MPI_MAX,
                   exchange->comm, &exchange->pending);
}

Requests requests_receive(RequestExchange *exchange) {
    MPI_Wait(&exchange->pending, MPI_STATUS_IGNORE);
    const Requests agreed = exchange->agreed;
    exchange->agreed = (Requests){0};
    return agreed;
}
/* NOLINTEND(clang-analyzer-optin.mpi.MPI-Checker) */

void requests_close(RequestExchange *exchange) {
    (void)requests_receive(exchange);
    MPI_Comm_free(&exchange->comm);
}

static volatile sig_atomic_t received;

static void note_signal(int number) {
    received = number;
}

DsemStatus stop_signals_install(void) {
    static const struct {
        void (*handler)(int);
        int number;
        unsigned flags;
    } actions[] = {
        {note_signal, SIGTERM, 0},
        {note_signal, SIGUSR1, 0},
        {note_signal, SIGUSR2, 0},
        {note_signal, SIGINT, SA_RESETHAND},
        /* A closed log or a file at its size limit should fail one write, and not end the process. */
        {SIG_IGN, SIGPIPE, 0},
        {SIG_IGN, SIGXFSZ, 0},
    };
    for (int i = 0; i < COUNT_OF(actions); i++) {
        struct sigaction action = {.sa_handler = actions[i].handler,
                                   .sa_flags = (int)(SA_RESTART | actions[i].flags)};
        if (sigemptyset(&action.sa_mask) || sigaction(actions[i].number, &action, NULL))
            return FAIL(DSEM_FAILURE, "cannot catch signal %d: %s.", actions[i].number, strerror(errno));
    }
    return DSEM_OK;
}

int stop_signal_received(void) {
    return received;
}

const char *stop_signal_name(int number) {
    return number == SIGTERM   ? "SIGTERM"
           : number == SIGINT  ? "SIGINT"
           : number == SIGUSR1 ? "SIGUSR1"
                               : "SIGUSR2";
}
