/* Replays a step as one CUDA graph. */
#pragma once

#include "kernels/cuda/context.h"

/* Collective. Decides for all ranks alike whether to use graphs. */
void cuda_choose_graphs(Backend *backend);

/* The `replay` of BackendTable. With graphs, the first call with a key runs the work, the second records it,
 * and from then on the graph is launched. */
DsemStatus cuda_replay(Backend *backend, int key, WorkFunction work, void *context);

/* Destroys the graphs. Call it before closing the transport: NCCL waits for ever to end a communicator while
 * a graph still refers to it. */
void cuda_forget_graphs(Backend *backend);
