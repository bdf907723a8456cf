/* The flow on planes across a channel, for its spectra. */
#pragma once

#include <stdint.h>

/* Where a plane crosses an element. */
typedef struct {
    int32_t position;
    int32_t plane;
} PlaneCut;

/* One item for each conserved variable at each point of each cut. */
typedef struct {
    const PlaneCut *cuts;
    const double *interpolation; /* [plane][n], along `normal` */
    double *values;              /* [cut][a + n b][VARIABLES] */
    int normal;
} PlaneValuesArgs;

#define SPECTRA_KERNELS(ELEMENT, ITEM) ITEM(plane_values, PlaneValuesArgs)
