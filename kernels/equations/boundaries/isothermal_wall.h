/* A no-slip wall at a given temperature. */
#pragma once

#include "kernels/equations/boundaries/adiabatic_wall.h"

KERNEL_FUNCTION BoundaryStates boundary_isothermal_wall(const BoundaryPoint *point) {
    BoundaryStates states = boundary_adiabatic_wall(point);
    states.face.theta = point->given.theta;
    return states;
}
