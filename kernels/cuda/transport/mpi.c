/* MPI, either straight from device memory or through pinned host buffers. MPI knows nothing of streams, so
 * the host waits for the packing, while the device goes on with interior elements. */
#include "host/base/memory.h"
#include "kernels/cuda/memory.h"
#include "kernels/cuda/transport/transport.h"

/* Open MPI and MPICH have this. */
extern int MPIX_Query_cuda_support(void) __attribute__((weak));

struct Network {
    MPI_Request *requests;
    char *outgoing, *incoming; /* pinned */
};

static DsemStatus open_host(Backend *backend, bool is_forced) {
    (void)is_forced;
    backend->network = NEW(Network, 1);
    return DSEM_OK;
}

static bool is_switched_on(const char *variable) {
    const char *value = getenv(variable);
    return value && strcmp(value, "1") == 0;
}

static DsemStatus check_cuda_support(bool is_forced) {
    const bool is_declared = is_switched_on("MPICH_GPU_SUPPORT_ENABLED") || is_switched_on("MV2_USE_CUDA");
    if (MPIX_Query_cuda_support ? MPIX_Query_cuda_support() : is_declared || is_forced)
        return DSEM_OK;
    return FAIL(DSEM_FAILURE, "This MPI is not CUDA-aware.");
}

static DsemStatus open_device(Backend *backend, bool is_forced) {
    TRY_ALL(backend->comm, check_cuda_support(is_forced));
    return open_host(backend, is_forced);
}

static void close_either(Backend *backend) {
    Network *network = backend->network;
    if (network->outgoing)
        (void)cudaFreeHost(network->outgoing);
    free(network->requests);
    free(network);
}

static DsemStatus prepare_device(Backend *backend, size_t bytes) {
    (void)bytes;
    backend->network->requests = NEW(MPI_Request, 2 * backend->plan->peer_count);
    return DSEM_OK;
}

static DsemStatus prepare_host(Backend *backend, size_t bytes) {
    Network *network = backend->network;
    CUDA_TRY(cudaMallocHost, (void **)&network->outgoing, 2 * bytes);
    network->incoming = network->outgoing + bytes;
    return prepare_device(backend, bytes);
}

/* Counts are of slots, so a message may be longer than 2^31 bytes. */
static DsemStatus finish_device(Backend *backend, const Messages *messages) {
    const ExchangePlan *plan = backend->plan;
    MPI_Request *requests = backend->network->requests;
    CUDA_TRY(cudaStreamSynchronize, backend->halo_stream);
    MPI_Datatype slot = MPI_DATATYPE_NULL;
    MPI_Type_contiguous((int)messages->slot_bytes, MPI_BYTE, &slot);
    MPI_Type_commit(&slot);
    for (int peer = 0; peer < plan->peer_count; peer++)
        MPI_Irecv(messages->incoming + plan->starts[peer] * messages->slot_bytes,
                  plan->starts[peer + 1] - plan->starts[peer], slot, plan->peers[peer], 0, backend->comm,
                  &requests[peer]);
    for (int peer = 0; peer < plan->peer_count; peer++)
        MPI_Isend(messages->outgoing + plan->starts[peer] * messages->slot_bytes,
                  plan->starts[peer + 1] - plan->starts[peer], slot, plan->peers[peer], 0, backend->comm,
                  &requests[plan->peer_count + peer]);
    MPI_Waitall(2 * plan->peer_count, requests, MPI_STATUSES_IGNORE);
    MPI_Type_free(&slot);
    return DSEM_OK;
}

static size_t total_bytes(const Backend *backend, const Messages *messages) {
    return backend->plan->starts[backend->plan->peer_count] * messages->slot_bytes;
}

static DsemStatus begin_host(Backend *backend, const Messages *messages) {
    CUDA_TRY(cudaMemcpyAsync, backend->network->outgoing, messages->outgoing, total_bytes(backend, messages),
             cudaMemcpyDeviceToHost, backend->halo_stream);
    return DSEM_OK;
}

static DsemStatus finish_host(Backend *backend, const Messages *messages) {
    const Messages pinned = {backend->network->outgoing, backend->network->incoming, messages->slot_bytes};
    TRY(finish_device(backend, &pinned));
    CUDA_TRY(cudaMemcpyAsync, messages->incoming, pinned.incoming, total_bytes(backend, messages),
             cudaMemcpyHostToDevice, backend->halo_stream);
    return DSEM_OK;
}

/* Each device has already reduced its own elements, so these are few. Not every CUDA-aware MPI takes device
 * memory in its reductions. */
static DsemStatus all_reduce(Backend *backend, int64_t *values, int count, Reduction reduction) {
    SCOPED int64_t *copy = NEW(int64_t, count);
    TRY(cuda_download(backend, copy, values, count * sizeof *values));
    MPI_Allreduce(MPI_IN_PLACE, copy, count, MPI_INT64_T, reduction == REDUCE_SUM ? MPI_SUM : MPI_MAX,
                  backend->comm);
    return cuda_upload(backend, values, copy, count * sizeof *values);
}

const TransportTable transport_mpi_device = {.name = "CUDA-aware MPI",
                                             .open = open_device,
                                             .close = close_either,
                                             .prepare = prepare_device,
                                             .finish = finish_device,
                                             .all_reduce = all_reduce};

const TransportTable transport_mpi_host = {.name = "MPI through pinned host memory",
                                           .open = open_host,
                                           .close = close_either,
                                           .prepare = prepare_host,
                                           .begin = begin_host,
                                           .finish = finish_host,
                                           .all_reduce = all_reduce};
