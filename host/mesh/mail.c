#include "host/mesh/mail.h"

#include <string.h>

#include "host/base/memory.h"

enum { PIECE_BYTES = 1 << 30, MAIL_TAG = 7001 };

Mail mail_create(MPI_Comm comm, size_t record_size) {
    Mail mail = {comm, comm_size(comm), PIECE_BYTES, NEW(Records, comm_size(comm))};
    for (int rank = 0; rank < mail.ranks; rank++)
        mail.outboxes[rank].size = record_size;
    return mail;
}

void *mail_to_key(Mail *mail, uint64_t key) {
    /* The upper half of the hash, since a KeyIndex uses the lower. */
    uint64_t *record = mail_to(mail, (int)((hash_mix(key) >> 32) * (uint64_t)mail->ranks >> 32));
    *record = key;
    return record;
}

static int piece_length(size_t bytes, size_t done, size_t piece_bytes) {
    return (int)(bytes - done < piece_bytes ? bytes - done : piece_bytes);
}

static Records exchange(const Mail *mail) {
    SCOPED uint64_t *sent = NEW(uint64_t, mail->ranks);
    SCOPED uint64_t *expected = NEW(uint64_t, mail->ranks);
    Records inbox = {.size = mail->outboxes[0].size};
    for (int rank = 0; rank < mail->ranks; rank++)
        sent[rank] = mail->outboxes[rank].count * inbox.size;
    MPI_Alltoall(sent, 1, MPI_UINT64_T, expected, 1, MPI_UINT64_T, mail->comm);
    for (int rank = 0; rank < mail->ranks; rank++)
        inbox.count += expected[rank] / inbox.size;
    inbox.capacity = inbox.count;
    inbox.data = memory_resize(NULL, inbox.count, inbox.size);

    SCOPED_RECORDS requests = RECORDS_OF(MPI_Request);
    char *into = inbox.data;
    for (int rank = 0; rank < mail->ranks; into += expected[rank++])
        for (size_t done = 0; done < expected[rank]; done += mail->piece_bytes)
            MPI_Irecv(into + done, piece_length(expected[rank], done, mail->piece_bytes), MPI_BYTE, rank,
                      MAIL_TAG, mail->comm, records_add(&requests));
    for (int rank = 0; rank < mail->ranks; rank++)
        for (size_t done = 0; done < sent[rank]; done += mail->piece_bytes)
            MPI_Isend((char *)mail->outboxes[rank].data + done,
                      piece_length(sent[rank], done, mail->piece_bytes), MPI_BYTE, rank, MAIL_TAG, mail->comm,
                      records_add(&requests));
    MPI_Waitall((int)requests.count, requests.data, MPI_STATUSES_IGNORE);
    return inbox;
}

Records mail_deliver(Mail *mail) {
    const Records inbox = mail->ranks == 1 ? mail->outboxes[0] : exchange(mail);
    for (int rank = 0; mail->ranks > 1 && rank < mail->ranks; rank++)
        records_clear(&mail->outboxes[rank]);
    free(mail->outboxes);
    mail->outboxes = NULL;
    return inbox;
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

Records mail_share(Mail *mail) {
    MPI_Comm comm = mail->comm;
    Records all = mail_deliver(mail);
    records_broadcast(&all, 0, comm);
    return all;
}
