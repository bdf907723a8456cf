/* The filter's two engines: batched cuFFT, and one small matrix a direction. */
#pragma once

#include "kernels/cuda/context.h"

/* The `filter` of BackendTable. The first call that uses cuFFT loads it, and makes its plans and buffers. */
DsemStatus cuda_filter(Backend *backend, const FilterArgs *args);

/* Frees those plans and buffers, if there are any. */
void cuda_filter_close(Backend *backend);
