/* Where a rank stands among those that share its node, and so the node's memory and GPUs. */
#pragma once

#include <mpi.h>

#ifdef __cplusplus
extern "C" {
#endif

typedef struct {
    int rank, count;
} NodePlace;

/* Collective. This rank's index among the ranks of `comm` on its node, and their count. After
 * node_place_share it counts the ranks of that job instead. */
NodePlace node_place(MPI_Comm comm);

/* Collective over `job`. Call it before parts of `job` run separate cases side by side, so that no two of
 * them take the same GPU or count on the same memory. */
void node_place_share(MPI_Comm job);

#ifdef __cplusplus
}
#endif
