/* The ways that data travel between the GPUs of a run. */
#pragma once

#include "kernels/cuda/context.h"

/* Both buffers are on the device, and hold each peer's slots where the exchange plan says. */
typedef struct {
    const char *outgoing;
    char *incoming;
    size_t slot_bytes;
} Messages;

struct TransportTable {
    const char *name;
    bool is_recordable; /* whether it only queues work, so that a graph can hold it */

    /* Collective; the same status on all ranks. Makes backend->network, which `close` frees. With
     * `is_forced`, it tries unless the transport is known not to work. */
    DsemStatus (*open)(Backend *backend, bool is_forced);
    void (*close)(Backend *backend);
    /* May be NULL. Called once before the first exchange, with the bytes of the largest. */
    DsemStatus (*prepare)(Backend *backend, size_t bytes);

    /* These start and complete a halo exchange, and either may be NULL. `begin` never waits. After `finish`,
     * the incoming slots are filled once the halo stream has done the work queued so far. */
    DsemStatus (*begin)(Backend *backend, const Messages *messages);
    DsemStatus (*finish)(Backend *backend, const Messages *messages);
    /* Collective. Reduces values[count] in place, in device memory. */
    DsemStatus (*all_reduce)(Backend *backend, int64_t *values, int count, Reduction reduction);

    /* May be NULL. Returns when the main stream is idle or has failed, or when the network has failed. */
    DsemStatus (*watch)(Backend *backend);
};

extern const TransportTable transport_nccl, transport_mpi_device, transport_mpi_host;

/* Collective; the same status on all ranks. Opens the one asked for, or the best that works, as
 * backend->transport, which stays NULL on one rank. `description` says which and why. */
DsemStatus transport_choose(Backend *backend, Transport wanted, char description[BACKEND_TEXT]);

/* Passes `status` on, but a failure ends a job of several ranks: the others are waiting for this one's part
 * of an exchange or a sum, and cannot be told. */
DsemStatus transport_end_on_failure(const Backend *backend, DsemStatus status);
