/* A no-slip wall that passes no heat. It may slide in its own plane. */
#pragma once

#include "kernels/equations/boundaries/point.h"

KERNEL_FUNCTION BoundaryStates boundary_adiabatic_wall(const BoundaryPoint *point) {
    BoundaryStates states = {point->inside, point->inside};
    /* A curved wall is a polynomial, to which the given velocity is not quite tangent: it would leak. */
    states.face.velocity = vector_tangential(point->given.velocity, point->normal);
    UNROLLED (axis, 3)
        states.outer.velocity.at[axis] = 2 * states.face.velocity.at[axis] - point->inside.velocity.at[axis];
    return states;
}
