/* Given pressure, where the outflow is subsonic. */
#pragma once

#include "kernels/equations/boundaries/point.h"

/* Backflow that is steeper than this sine, squared, brings no velocity along the boundary with it. */
#define STEEP_BACKFLOW 0.25
/* The share of the given pressure that is left to the fastest backflow. */
#define LEAST_BACKFLOW_PRESSURE 0.5

/* The outer state keeps the entropy and the outgoing sound wave of the inside.
 *
 * Gas that flows back would bring in kinetic energy without bound, if it copied the inside's velocity. It
 * comes from rest instead: the given pressure is its total pressure, and it enters along the normal. Gas that
 * only grazes the boundary, as over a boundary layer, keeps its velocity. */
KERNEL_FUNCTION BoundaryStates boundary_outflow(const BoundaryPoint *point) {
    const State inside = point->inside;
    const real inward = real_min(dot(inside.velocity, point->normal), splat(0));
    const real given = state_pressure(point->given);
    const real pressure = real_max(given - SCALAR(0.5) * inside.density * inward * inward,
                                   SCALAR(LEAST_BACKFLOW_PRESSURE) * given);
    const real steepness =
        inward * inward / (SCALAR(STEEP_BACKFLOW) * dot(inside.velocity, inside.velocity) + SCALAR(1e-30));
    const real compression = (pressure / state_pressure(inside) - 1) * SCALAR(1 / point->gas->gamma);
    State outer;
    outer.density = inside.density * (1 + compression);
    outer.velocity =
        vector_step(inside.velocity, -compression * state_sound_speed(point->gas, inside), point->normal);
    outer.velocity = vector_step(outer.velocity, -real_min(steepness, splat(1)),
                                 vector_tangential(inside.velocity, point->normal));
    outer.theta = pressure / outer.density;
    const BoundaryStates states = {state_choose(boundary_mach(point, inside) < splat(1), outer, inside),
                                   inside};
    return states;
}
