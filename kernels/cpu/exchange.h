/* Halo exchange of face slots over MPI. */
#pragma once

#include "kernels/api/backend.h"

typedef struct {
    MPI_Comm comm;
    const ExchangePlan *plan;
    size_t slot_bytes;
    MPI_Datatype slot_type; /* counting slots keeps the counts of the largest messages small */
    int tag;
    char *outgoing;
    MPI_Request *receives, *sends;
} Exchange;

/* Sets up the exchange of slots of `slot_bytes` bytes. It borrows `comm` and `plan`. Exchanges that overlap
 * in time need different tags. */
void exchange_create(MPI_Comm comm, const ExchangePlan *plan, size_t slot_bytes, int tag, Exchange *exchange);

/* Waits for the last sends, and frees the buffers. Takes a zeroed Exchange too. */
void exchange_destroy(Exchange *exchange);

/* Posts the receives into the array `slots`, and sends copies of the plan's send slots, which may change as
 * soon as this returns. All peers must make the call too. */
void exchange_start(Exchange *exchange, void *slots);
/* Lets MPI move data while the caller computes. */
void exchange_progress(Exchange *exchange);

/* Waits until the received slots are filled. */
void exchange_finish(Exchange *exchange);
