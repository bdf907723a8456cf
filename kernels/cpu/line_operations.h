/* lines_apply on the CPU. Only these loops depend on the order, so only they are compiled for each. */
#pragma once

#include "kernels/cpu/platform.h"

#include "kernels/cpu/prefetch.h"
#include "kernels/scheme/lines.h"

/* The queue lies just before the face scratch. */
enum { PREFETCH_QUEUE_REALS = (sizeof(PrefetchQueue) / CACHE_LINE + 1) * (CACHE_LINE / VECTOR_BYTES) };

KERNEL_FUNCTION PrefetchQueue *prefetch_queue(const Element *element) {
    return (PrefetchQueue *)(element->face_scratch - PREFETCH_QUEUE_REALS);
}

/* Applies a folded matrix along the n lines of one plane, and prefetches from `queue` meanwhile. */
typedef void (*PlaneOperation)(const real *matrix, int variables, const Lines *from, const Lines *to,
                               scalar keep, PrefetchQueue *queue);

/* Indexed by n and by LineOperation. */
extern const PlaneOperation IN_PRECISION(plane_operations)[MAX_N + 1][LINE_OPERATIONS];

KERNEL_FUNCTION void lines_apply(const Element *element, LineOperation operation, const real *matrix,
                                 Bundle bundle, int variables, Lines from, Lines to, scalar keep) {
    const PlaneOperation apply = IN_PRECISION(plane_operations)[element->n][operation];
    for (int b = 0; b < bundle.count; b++) {
        apply(matrix, variables, &from, &to, keep, prefetch_queue(element));
        from.data += from.b;
        to.data += to.b;
    }
}
