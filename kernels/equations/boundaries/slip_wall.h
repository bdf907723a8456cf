/* A wall without friction: a mirror that counts as a solid. */
#pragma once

#include "kernels/equations/boundaries/symmetry.h"

KERNEL_FUNCTION BoundaryStates boundary_slip_wall(const BoundaryPoint *point) {
    return boundary_symmetry(point);
}
