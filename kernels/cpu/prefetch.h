/* Memory that a pass will need soon. The line operations ask for a little of it at a time, so that it arrives
 * while they compute: the processor's own prefetcher only starts once the pass is already waiting. */
#pragma once

#include "kernels/api/portable.h"
#include "kernels/cpu/vector_width.h"

enum { PREFETCH_RANGES = 128, LINES_PER_TURN = 12, SECOND_LEVEL = 2 };

typedef struct {
    const char *next, *end;
} PrefetchRange;

typedef struct {
    PrefetchRange *current, *end;
    PrefetchRange ranges[PREFETCH_RANGES];
} PrefetchQueue;

KERNEL_FUNCTION void prefetch_clear(PrefetchQueue *queue) {
    queue->current = queue->end = queue->ranges;
}

/* Queues a range of memory, or drops it if the queue is full. */
KERNEL_FUNCTION void prefetch_add(PrefetchQueue *queue, const void *first, size_t bytes) {
    if (queue->end < queue->ranges + PREFETCH_RANGES)
        *queue->end++ = (PrefetchRange){first, (const char *)first + bytes};
}

/* Prefetches the next LINES_PER_TURN cache lines of the queue, if there are any. */
KERNEL_FUNCTION void prefetch_turn(PrefetchQueue *queue) {
    PrefetchRange *range = queue->current;
    if (range == queue->end)
        return;
    const char *next = range->next;
    UNROLLED (line, LINES_PER_TURN)
        __builtin_prefetch(next + line * CACHE_LINE, 0, SECOND_LEVEL);
    range->next = next + LINES_PER_TURN * CACHE_LINE;
    queue->current += range->next >= range->end;
}
