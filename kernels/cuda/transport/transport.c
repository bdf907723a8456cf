#include "kernels/cuda/transport/transport.h"

#include <stdio.h>

#include "host/base/memory.h"
#include "host/base/parallel.h"

static const TransportTable *const transports[] = {[TRANSPORT_NCCL] = &transport_nccl,
                                                   [TRANSPORT_MPI_DEVICE] = &transport_mpi_device,
                                                   [TRANSPORT_MPI_HOST] = &transport_mpi_host};

DsemStatus transport_choose(Backend *backend, Transport wanted, char description[BACKEND_TEXT]) {
    if (comm_size(backend->comm) == 1) {
        (void)snprintf(description, BACKEND_TEXT, "none (one rank)");
        return DSEM_OK;
    }
    if (wanted != TRANSPORT_AUTO) {
        const TransportTable *transport = transports[wanted];
        if (transport->open(backend, true) != DSEM_OK)
            return FAIL(DSEM_FAILURE, "%s cannot be used: %s Leave out --transport to take one that works.",
                        transport->name, failure_message());
        backend->transport = transport;
        (void)snprintf(description, BACKEND_TEXT, "%s (as asked)", transport->name);
        return DSEM_OK;
    }
    char reasons[BACKEND_TEXT - 40] = "";
    for (int kind = TRANSPORT_NCCL; kind < COUNT_OF(transports); kind++) {
        if (transports[kind]->open(backend, false) == DSEM_OK) {
            backend->transport = transports[kind];
            (void)snprintf(description, BACKEND_TEXT, "%s (%s)", transports[kind]->name,
                           reasons[0] ? reasons : "the default");
            return DSEM_OK;
        }
        const size_t length = strlen(reasons);
        (void)snprintf(reasons + length, sizeof reasons - length, "%s%s", length ? " " : "",
                       failure_message());
    }
    return DSEM_FAILURE;
}

DsemStatus transport_end_on_failure(const Backend *backend, DsemStatus status) {
    if (status != DSEM_OK && backend->transport)
        failure_abort();
    return status;
}
