/* Queues kernels. `args` is as long as the kernel expects, or longer. */
#pragma once

#include "kernels/cuda/context.h"

/* Whether a block's scratch of so many reals fits in shared memory. */
bool cuda_scratch_fits(const Backend *backend, int scratch);

/* Queues one block for each of the packs first to end - 1, with `scratch` reals each. Scratch that does not
 * fit in shared memory goes in the work space. */
DsemStatus cuda_launch_teams(Backend *backend, const Kernel *kernel, const void *args, int first, int end,
                             int scratch);

/* Queues one thread for each of `count` items. */
DsemStatus cuda_launch_threads(Backend *backend, const Kernel *kernel, const void *args, int64_t count);

/* Queues, on the halo stream, the copying of `slots` face slots into the send buffer. */
DsemStatus cuda_launch_pack(Backend *backend, const PackArgs *args, int slots);
