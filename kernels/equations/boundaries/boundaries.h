/* Chooses a boundary condition by its type. */
#pragma once

#include "kernels/api/choices.h"
#include "kernels/equations/boundaries/adiabatic_wall.h"
#include "kernels/equations/boundaries/blowing_wall.h"
#include "kernels/equations/boundaries/farfield.h"
#include "kernels/equations/boundaries/inflow.h"
#include "kernels/equations/boundaries/isothermal_wall.h"
#include "kernels/equations/boundaries/outflow.h"
#include "kernels/equations/boundaries/slip_wall.h"
#include "kernels/equations/boundaries/supersonic_inflow.h"
#include "kernels/equations/boundaries/supersonic_outflow.h"
#include "kernels/equations/boundaries/symmetry.h"

KERNEL_FUNCTION BoundaryStates boundary_states(int type, const BoundaryPoint *point) {
    switch (type) {
    default:
#define APPLY(constant, name, traits)                                                                        \
    case constant:                                                                                           \
        return boundary_##name(point);
        BOUNDARY_CONDITIONS(APPLY)
#undef APPLY
    }
}
