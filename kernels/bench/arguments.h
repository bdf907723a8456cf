/* Kernels that measure what the machine can do at best. */
#pragma once

#include "kernels/api/field.h"

typedef struct {
    Field field; /* every value is read and written once */
    double factor;
} StreamArgs;

/* Each point does PEAK_CHAINS * rounds multiply-adds. */
enum { PEAK_CHAINS = 12 };

typedef struct {
    Field field;
    int rounds;
    double factor;
} PeakArgs;

#define BENCH_KERNELS(ELEMENT, ITEM)                                                                         \
    ELEMENT(stream, StreamArgs)                                                                              \
    ELEMENT(peak, PeakArgs)
