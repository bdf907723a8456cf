#include "kernels/cuda/replay.h"

#include <stdlib.h>

#include "kernels/cuda/ranges.h"
#include "kernels/cuda/transport/transport.h"

void cuda_choose_graphs(Backend *backend) {
    const char *setting = getenv("DSEM_CUDA_GRAPHS");
    int is_wanted = !setting || strcmp(setting, "0") != 0;
    MPI_Allreduce(MPI_IN_PLACE, &is_wanted, 1, MPI_INT, MPI_MIN, backend->comm);
    backend->uses_graphs = is_wanted && (!backend->transport || backend->transport->is_recordable);
}

/* The capture restricts only this thread, since those of NCCL and MPI may allocate at any time. */
static DsemStatus record(Backend *backend, WorkFunction work, void *context, cudaGraphExec_t *executable) {
    cudaGraph_t graph = NULL;
    CUDA_TRY(cudaStreamBeginCapture, backend->stream, cudaStreamCaptureModeThreadLocal);
    const DsemStatus status = work(context);
    cudaError_t error = cudaStreamEndCapture(backend->stream, &graph);
    if (status == DSEM_OK && error == cudaSuccess)
        error = cudaGraphInstantiateWithFlags(executable, graph, cudaGraphInstantiateFlagUseNodePriority);
    if (graph)
        (void)cudaGraphDestroy(graph);
    if (status != DSEM_OK || cuda_status(error, "recording a step") != DSEM_OK)
        return FAIL(DSEM_FAILURE, "%s DSEM_CUDA_GRAPHS=0 runs without graphs.", failure_message());
    backend->has_recorded = true;
    return DSEM_OK;
}

/* The first call runs as it is, and so makes the plans, work spaces and connections that a capture cannot.
 * NCCL needs all ranks to capture the same calls, so nothing that differs between them enters the choice. */
DsemStatus cuda_replay(Backend *backend, int key, WorkFunction work, void *context) {
    RANGE("step");
    if (!backend->uses_graphs || !backend->has_run[key]) {
        backend->has_run[key] = true;
        return work(context);
    }
    if (!backend->graphs[key])
        TRY(record(backend, work, context, &backend->graphs[key]));
    CUDA_TRY(cudaGraphLaunch, backend->graphs[key], backend->stream);
    return DSEM_OK;
}

void cuda_forget_graphs(Backend *backend) {
    for (int key = 0; key < REPLAY_KEYS; key++)
        if (backend->graphs[key])
            (void)cudaGraphExecDestroy(backend->graphs[key]);
}
