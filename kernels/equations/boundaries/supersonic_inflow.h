/* Every wave enters, so the whole state is given. */
#pragma once

#include "kernels/equations/boundaries/farfield.h"

KERNEL_FUNCTION BoundaryStates boundary_supersonic_inflow(const BoundaryPoint *point) {
    return boundary_farfield(point);
}
