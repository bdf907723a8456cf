/* The flow at probes. */
#pragma once

#include <stdint.h>

enum { PROBE_VALUES = 6 }; /* rho, u, v, w, p, T */

/* An item is one point. */
typedef struct {
    const int32_t *positions; /* of its element */
    const double *weights;    /* [point][direction][n] */
    double *values;           /* [point][PROBE_VALUES] */
} ProbeValuesArgs;

#define PROBES_KERNELS(ELEMENT, ITEM) ITEM(probe_values, ProbeValuesArgs)
