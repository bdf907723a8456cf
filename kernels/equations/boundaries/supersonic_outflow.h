/* Every wave leaves, so nothing is given. */
#pragma once

#include "kernels/equations/boundaries/point.h"

KERNEL_FUNCTION BoundaryStates boundary_supersonic_outflow(const BoundaryPoint *point) {
    const BoundaryStates states = {point->inside, point->inside};
    return states;
}
