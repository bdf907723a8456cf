/* Sending records to any ranks, in any amounts. */
#pragma once

#include "host/base/parallel.h"
#include "host/mesh/records.h"

typedef struct {
    MPI_Comm comm;
    int ranks;
    size_t piece_bytes; /* longer messages go in pieces, because MPI counts with an int */
    Records *outboxes;  /* [ranks] */
} Mail;

Mail mail_create(MPI_Comm comm, size_t record_size);

/* A zeroed record to fill in, valid until the next one. */
static inline void *mail_to(Mail *mail, int rank) {
    return records_add(&mail->outboxes[rank]);
}

/* The same, for the rank on which all records with this key meet. Sets the key, their first member. */
void *mail_to_key(Mail *mail, uint64_t key);

/* Collective, and the end of the mail. What this rank was sent: by sender, and then in the order written. */
Records mail_deliver(Mail *mail);

/* Collective. Gives every rank the records of `root`. */
void records_broadcast(Records *records, int root, MPI_Comm comm);

/* Collective, and the end of a mail that was all sent to rank 0. Every rank gets it all, in rank order. */
Records mail_share(Mail *mail);

static inline GlobalIndex total_over_ranks(MPI_Comm comm, GlobalIndex count) {
    MPI_Allreduce(MPI_IN_PLACE, &count, 1, MPI_INT64_T, MPI_SUM, comm);
    return count;
}

static inline GlobalIndex largest_over_ranks(MPI_Comm comm, GlobalIndex value) {
    MPI_Allreduce(MPI_IN_PLACE, &value, 1, MPI_INT64_T, MPI_MAX, comm);
    return value;
}
