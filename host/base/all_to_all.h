/* Sending records to any ranks, in any amounts. */
#pragma once

#include "host/base/parallel.h"
#include "host/base/records.h"

typedef struct {
    MPI_Comm comm;
    int ranks;
    size_t piece_bytes; /* longer messages go in pieces, because MPI counts with an int */
    Records *to_rank;   /* [ranks] */
} AllToAll;

AllToAll all_to_all_create(MPI_Comm comm, size_t record_size);

/* A zeroed record to fill in, valid until the next one. */
static inline void *all_to_all_add(AllToAll *outgoing, int rank) {
    return records_add(&outgoing->to_rank[rank]);
}

/* The same, for the rank on which all records with this key meet. Sets the key, their first member. */
void *all_to_all_add_by_key(AllToAll *outgoing, uint64_t key);

/* Collective, and the end of `outgoing`. What this rank was sent: by sender, and then in the order written.
 */
Records all_to_all_exchange(AllToAll *outgoing);

/* Collective. Gives every rank the records of `root`. */
void records_broadcast(Records *records, int root, MPI_Comm comm);

/* Collective, and the end of an `outgoing` that was all addressed to rank 0. Every rank gets it all, in rank
 * order. */
Records all_to_all_share(AllToAll *outgoing);

static inline GlobalIndex total_over_ranks(MPI_Comm comm, GlobalIndex count) {
    MPI_Allreduce(MPI_IN_PLACE, &count, 1, MPI_INT64_T, MPI_SUM, comm);
    return count;
}

static inline GlobalIndex largest_over_ranks(MPI_Comm comm, GlobalIndex value) {
    MPI_Allreduce(MPI_IN_PLACE, &value, 1, MPI_INT64_T, MPI_MAX, comm);
    return value;
}
