/* NCCL: sends, receives and reductions are queued like kernels, and the host never waits within a step. */
#include "kernels/cuda/transport/transport.h"

#ifdef DSEM_NCCL

#include <nccl.h>
#include <sched.h>

#include "host/base/memory.h"
#include "host/base/parallel.h"
#include "kernels/cuda/library.h"

/* clang-format off */
#define NCCL_FUNCTIONS(X) X(ncclGetVersion) X(ncclGetUniqueId) X(ncclCommInitRank) X(ncclCommDestroy) \
    X(ncclCommAbort) X(ncclCommGetAsyncError) X(ncclGetErrorString) X(ncclGroupStart) X(ncclGroupEnd) \
    X(ncclSend) X(ncclRecv) X(ncclAllReduce)
/* clang-format on */

static struct { NCCL_FUNCTIONS(LIBRARY_POINTER) } nccl;

struct Network {
    ncclComm_t comm;
};

static DsemStatus nccl_status(ncclResult_t result, const char *what) {
    if (result == ncclSuccess)
        return DSEM_OK;
    return FAIL(DSEM_FAILURE, "NCCL failed in %s: %s. NCCL_DEBUG=WARN tells more.", what,
                nccl.ncclGetErrorString(result));
}

#define NCCL_TRY(function, ...) TRY(nccl_status(nccl.function(__VA_ARGS__), #function))

static DsemStatus check_and_identify(const Backend *backend, ncclUniqueId *id) {
    static const char *const names[] = {NCCL_FUNCTIONS(LIBRARY_NAME) NULL};
    if (backend->sharing_ranks > 1)
        return FAIL(DSEM_FAILURE, "NCCL needs a GPU for each rank, and %d ranks share one.",
                    backend->sharing_ranks);
    /* NCCL would register the buffers of captured calls, which it calls unsafe for cudaMalloc's memory. */
    if (setenv("NCCL_GRAPH_REGISTER", "0", 0) != 0)
        return FAIL(DSEM_FAILURE, "NCCL_GRAPH_REGISTER cannot be set.");
    TRY(library_load("libnccl.so." LIBRARY_TEXT(NCCL_MAJOR), names, &nccl));
    int version = 0;
    NCCL_TRY(ncclGetVersion, &version);
    if (version < NCCL_VERSION(2, 9, 0))
        return FAIL(DSEM_FAILURE, "NCCL is older than 2.9.");
    if (comm_rank(backend->comm) == 0)
        NCCL_TRY(ncclGetUniqueId, id);
    return DSEM_OK;
}

static DsemStatus open_nccl(Backend *backend, bool is_forced) {
    (void)is_forced;
    ncclUniqueId id = {0};
    TRY_ALL(backend->comm, check_and_identify(backend, &id));
    MPI_Bcast(&id, sizeof id, MPI_BYTE, 0, backend->comm);
    ncclComm_t comm = NULL;
    const ncclResult_t result =
        nccl.ncclCommInitRank(&comm, comm_size(backend->comm), id, comm_rank(backend->comm));
    if (failure_agree(backend->comm, nccl_status(result, "ncclCommInitRank")) != DSEM_OK) {
        if (result == ncclSuccess)
            (void)nccl.ncclCommAbort(comm);
        return DSEM_FAILURE;
    }
    backend->network = NEW(Network, 1);
    backend->network->comm = comm;
    return DSEM_OK;
}

static void close_nccl(Backend *backend) {
    (void)nccl.ncclCommDestroy(backend->network->comm);
    free(backend->network);
}

static DsemStatus add_to_group(Backend *backend, const Messages *messages) {
    const ExchangePlan *plan = backend->plan;
    for (int peer = 0; peer < plan->peer_count; peer++) {
        const size_t offset = plan->starts[peer] * messages->slot_bytes;
        const size_t bytes = plan->starts[peer + 1] * messages->slot_bytes - offset;
        NCCL_TRY(ncclSend, messages->outgoing + offset, bytes, ncclInt8, plan->peers[peer],
                 backend->network->comm, backend->halo_stream);
        NCCL_TRY(ncclRecv, messages->incoming + offset, bytes, ncclInt8, plan->peers[peer],
                 backend->network->comm, backend->halo_stream);
    }
    return DSEM_OK;
}

/* A send holds its stream until it is received, so all go in one group, which is ended even after an error.
 */
static DsemStatus begin_nccl(Backend *backend, const Messages *messages) {
    TRY(nccl_status(nccl.ncclGroupStart(), "ncclGroupStart"));
    const DsemStatus added = add_to_group(backend, messages);
    const ncclResult_t ended = nccl.ncclGroupEnd();
    return added == DSEM_OK ? nccl_status(ended, "ncclGroupEnd") : added;
}

static DsemStatus all_reduce_nccl(Backend *backend, int64_t *values, int count, Reduction reduction) {
    NCCL_TRY(ncclAllReduce, values, values, count, ncclInt64, reduction == REDUCE_SUM ? ncclSum : ncclMax,
             backend->network->comm, backend->stream);
    return DSEM_OK;
}

/* After a network failure NCCL's kernels never end, so a plain wait would hang until the job's time is up.
 * ncclCommAbort needs all ranks, and the others may never hear of the failure; cuda_wait ends the job. */
static DsemStatus watch_nccl(Backend *backend) {
    while (cudaStreamQuery(backend->stream) == cudaErrorNotReady) {
        ncclResult_t failure = ncclSuccess;
        NCCL_TRY(ncclCommGetAsyncError, backend->network->comm, &failure);
        if (nccl_status(failure, "an exchange") != DSEM_OK)
            return FAIL(DSEM_FAILURE,
                        "%s Go on with --restart; if it happens again, add --transport mpi-host.",
                        failure_message());
        (void)sched_yield();
    }
    return DSEM_OK;
}

const TransportTable transport_nccl = {.name = "NCCL",
                                       .is_recordable = true,
                                       .open = open_nccl,
                                       .close = close_nccl,
                                       .begin = begin_nccl,
                                       .all_reduce = all_reduce_nccl,
                                       .watch = watch_nccl};

#else

static DsemStatus open_nccl(Backend *backend, bool is_forced) {
    (void)backend, (void)is_forced;
    return FAIL(DSEM_FAILURE, "This build has no NCCL.");
}

const TransportTable transport_nccl = {.name = "NCCL", .open = open_nccl};

#endif
