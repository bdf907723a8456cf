/* A given outer state, from which the Riemann solver takes only the incoming waves. */
#pragma once

#include "kernels/equations/boundaries/point.h"

KERNEL_FUNCTION BoundaryStates boundary_farfield(const BoundaryPoint *point) {
    const BoundaryStates states = {point->given, point->given};
    return states;
}
