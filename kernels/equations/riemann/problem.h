/* A Riemann solver works in two steps: it finds the waves, with all its roots and divisions, and then the
 * flux. The CPU runs each step over many points before the next, which hides the latency of the first. */
#pragma once

#include "kernels/equations/state.h"

typedef struct {
    State left, right;
    Vector normal; /* of unit length, from left to right */
} RiemannProblem;

/* Each solver names its own. */
typedef struct {
    real at[4];
} Waves;
