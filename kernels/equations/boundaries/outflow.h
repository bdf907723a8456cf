/* Given pressure, where the outflow is subsonic; and a given temperature, for gas that flows back. */
#pragma once

#include "kernels/equations/boundaries/point.h"

/* Backflow counts in full from this squared sine of its angle to the boundary, and from this Mach number. */
#define STEEP_BACKFLOW 0.25
#define FAST_BACKFLOW 0.01
/* The share of the given pressure that is left to the fastest backflow. */
#define LEAST_BACKFLOW_PRESSURE 0.5

/* The outer state keeps the entropy and the outgoing sound wave of the inside.
 *
 * Gas that flows back cannot copy the inside, which would feed on itself. It comes from rest instead, at the
 * given pressure and temperature, and enters along the normal. Gas that only grazes the boundary, as over a
 * boundary layer, or that a sound wave moves, stays as it is. */
KERNEL_FUNCTION BoundaryStates boundary_outflow(const BoundaryPoint *point) {
    const State inside = point->inside;
    const real sound = state_sound_speed(point->gas, inside);
    const real outward = dot(inside.velocity, point->normal);
    const real inward_squared = choose(outward < splat(0), outward * outward, splat(0));
    const real full = SCALAR(STEEP_BACKFLOW) * dot(inside.velocity, inside.velocity) +
                      SCALAR(FAST_BACKFLOW * FAST_BACKFLOW) * sound * sound;
    const real backflow = real_min(inward_squared / full, splat(1));
    const real given = state_pressure(point->given);
    const real pressure = real_max(given - SCALAR(0.5) * inside.density * inward_squared,
                                   SCALAR(LEAST_BACKFLOW_PRESSURE) * given);
    const real compression = (pressure / state_pressure(inside) - 1) * SCALAR(1 / point->gas->gamma);
    State outer;
    outer.density =
        (1 - backflow) * inside.density * (1 + compression) + backflow * pressure / point->given.theta;
    outer.velocity = vector_step(vector_scale(1 - backflow, inside.velocity),
                                 backflow * outward - compression * sound, point->normal);
    outer.theta = pressure / outer.density;
    const BoundaryStates states = {state_choose(outward < sound, outer, inside), inside};
    return states;
}
