#include "host/base/all_to_all.h"

#include <string.h>

#include "host/base/memory.h"

enum { PIECE_BYTES = 1 << 30, MESSAGE_TAG = 7001 };

AllToAll all_to_all_create(MPI_Comm comm, size_t record_size) {
    AllToAll outgoing = {comm, comm_size(comm), PIECE_BYTES, NEW(Records, comm_size(comm))};
    for (int rank = 0; rank < outgoing.ranks; rank++)
        outgoing.to_rank[rank].size = record_size;
    return outgoing;
}

void *all_to_all_add_by_key(AllToAll *outgoing, uint64_t key) {
    /* The upper half of the hash, since a KeyIndex uses the lower. */
    uint64_t *record =
        all_to_all_add(outgoing, (int)((random_mix(key) >> 32) * (uint64_t)outgoing->ranks >> 32));
    *record = key;
    return record;
}

static int piece_length(size_t bytes, size_t done, size_t piece_bytes) {
    return (int)(bytes - done < piece_bytes ? bytes - done : piece_bytes);
}

static Records exchange(const AllToAll *outgoing) {
    SCOPED uint64_t *sent = NEW(uint64_t, outgoing->ranks);
    SCOPED uint64_t *expected = NEW(uint64_t, outgoing->ranks);
    Records received = {.size = outgoing->to_rank[0].size};
    for (int rank = 0; rank < outgoing->ranks; rank++)
        sent[rank] = outgoing->to_rank[rank].count * received.size;
    MPI_Alltoall(sent, 1, MPI_UINT64_T, expected, 1, MPI_UINT64_T, outgoing->comm);
    for (int rank = 0; rank < outgoing->ranks; rank++)
        received.count += expected[rank] / received.size;
    received.capacity = received.count;
    received.data = memory_resize(NULL, received.count, received.size);

    SCOPED_RECORDS requests = RECORDS_OF(MPI_Request);
    char *into = received.data;
    for (int rank = 0; rank < outgoing->ranks; into += expected[rank++])
        for (size_t done = 0; done < expected[rank]; done += outgoing->piece_bytes)
            MPI_Irecv(into + done, piece_length(expected[rank], done, outgoing->piece_bytes), MPI_BYTE, rank,
                      MESSAGE_TAG, outgoing->comm, records_add(&requests));
    for (int rank = 0; rank < outgoing->ranks; rank++)
        for (size_t done = 0; done < sent[rank]; done += outgoing->piece_bytes)
            MPI_Isend((char *)outgoing->to_rank[rank].data + done,
                      piece_length(sent[rank], done, outgoing->piece_bytes), MPI_BYTE, rank, MESSAGE_TAG,
                      outgoing->comm, records_add(&requests));
    MPI_Waitall((int)requests.count, requests.data, MPI_STATUSES_IGNORE);
    return received;
}

Records all_to_all_exchange(AllToAll *outgoing) {
    const Records received = outgoing->ranks == 1 ? outgoing->to_rank[0] : exchange(outgoing);
    for (int rank = 0; outgoing->ranks > 1 && rank < outgoing->ranks; rank++)
        records_clear(&outgoing->to_rank[rank]);
    free(outgoing->to_rank);
    outgoing->to_rank = NULL;
    return received;
}

void records_broadcast(Records *records, int root, MPI_Comm comm) {
    uint64_t shape[2] = {records->size, records->count};
    MPI_Bcast(shape, 2, MPI_UINT64_T, root, comm);
    if (comm_rank(comm) != root)
        *records = (Records){shape[0], shape[1], shape[1], memory_resize(records->data, shape[1], shape[0])};
    const size_t bytes = shape[0] * shape[1];
    for (size_t done = 0; done < bytes; done += PIECE_BYTES)
        MPI_Bcast((char *)records->data + done, piece_length(bytes, done, PIECE_BYTES), MPI_BYTE, root, comm);
}

Records all_to_all_share(AllToAll *outgoing) {
    MPI_Comm comm = outgoing->comm;
    Records all = all_to_all_exchange(outgoing);
    records_broadcast(&all, 0, comm);
    return all;
}
