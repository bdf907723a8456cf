/* A mirror plane. */
#pragma once

#include "kernels/equations/boundaries/point.h"

KERNEL_FUNCTION BoundaryStates boundary_symmetry(const BoundaryPoint *point) {
    const real speed = dot(point->inside.velocity, point->normal);
    BoundaryStates states = {point->inside, point->inside};
    states.outer.velocity = vector_step(point->inside.velocity, -2 * speed, point->normal);
    states.face.velocity = vector_step(point->inside.velocity, -speed, point->normal);
    return states;
}
