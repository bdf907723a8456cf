/* Given pressure, where the outflow is subsonic. */
#pragma once

#include "kernels/equations/boundaries/point.h"

/* The outer state keeps the entropy and the outgoing sound wave of the inside. */
KERNEL_FUNCTION BoundaryStates boundary_outflow(const BoundaryPoint *point) {
    const State inside = point->inside;
    const real pressure = state_pressure(point->given);
    const real compression = (pressure / state_pressure(inside) - 1) * SCALAR(1 / point->gas->gamma);
    State outer;
    outer.density = inside.density * (1 + compression);
    outer.velocity =
        vector_step(inside.velocity, -compression * state_sound_speed(point->gas, inside), point->normal);
    outer.theta = pressure / outer.density;
    const BoundaryStates states = {state_choose(boundary_mach(point, inside) < splat(1), outer, inside),
                                   inside};
    return states;
}
