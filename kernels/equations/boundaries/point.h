/* What a boundary condition sees, and what it answers. */
#pragma once

#include "kernels/equations/state.h"

typedef struct {
    const Gas *gas;
    State inside;
    State given;   /* by the case file */
    Vector normal; /* outward */
} BoundaryPoint;

typedef struct {
    State outer; /* the other side of the Riemann problem */
    State face;  /* its velocity and theta enter the gradients and the penalty */
} BoundaryStates;

/* The outward velocity over the speed of sound. */
KERNEL_FUNCTION real boundary_mach(const BoundaryPoint *point, State state) {
    return dot(state.velocity, point->normal) / state_sound_speed(point->gas, state);
}
