#include "host/mesh/gmsh/scatter.h"

#include "host/base/memory.h"

enum { BATCH_BYTES = 1 << 16, FIRST_TAG = 7100, END_TAG = FIRST_TAG + SCATTER_MAX_LISTS };

static void send_batch(Scatter *scatter, int list) {
    Records *batch = &scatter->batches[list];
    const int rank = scatter->last_ranks[list] = (scatter->last_ranks[list] + 1) % comm_size(scatter->comm);
    if (rank == 0)
        records_append(&scatter->lists[list], batch->data, batch->count);
    else
        MPI_Send(batch->data, (int)(batch->count * batch->size), MPI_BYTE, rank, FIRST_TAG + list,
                 scatter->comm);
    batch->count = 0;
}

void scatter_send(Scatter *scatter, int list, const void *records, size_t count) {
    Records *batch = &scatter->batches[list];
    batch->size = scatter->lists[list].size;
    records_append(batch, records, count);
    if (batch->count * batch->size >= BATCH_BYTES)
        send_batch(scatter, list);
}

static void receive_batches(const Scatter *scatter) {
    for (;;) {
        MPI_Status status;
        int bytes = 0;
        MPI_Probe(0, MPI_ANY_TAG, scatter->comm, &status);
        MPI_Get_count(&status, MPI_BYTE, &bytes);
        SCOPED char *batch = NEW(char, bytes);
        MPI_Recv(batch, bytes, MPI_BYTE, 0, status.MPI_TAG, scatter->comm, MPI_STATUS_IGNORE);
        if (status.MPI_TAG == END_TAG)
            return;
        Records *list = &scatter->lists[status.MPI_TAG - FIRST_TAG];
        records_append(list, batch, (size_t)bytes / list->size);
    }
}

void scatter_finish(Scatter *scatter) {
    if (comm_rank(scatter->comm) != 0) {
        receive_batches(scatter);
        return;
    }
    for (int list = 0; list < SCATTER_MAX_LISTS; list++) {
        if (scatter->batches[list].count)
            send_batch(scatter, list);
        records_clear(&scatter->batches[list]);
    }
    for (int rank = 1; rank < comm_size(scatter->comm); rank++)
        MPI_Send(NULL, 0, MPI_BYTE, rank, END_TAG, scatter->comm);
}
