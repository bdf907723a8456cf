/* An adiabatic wall with openings. Where the given velocity crosses it, the given mass flux passes, whatever
 * the pressure inside; gas that is blown in has the given temperature. The openings must be subsonic. */
#pragma once

#include "kernels/equations/boundaries/adiabatic_wall.h"
#include "kernels/equations/boundaries/inflow.h"

/* As at an inflow, the outgoing sound wave sets the pressure. The velocity falls as that rises, so their
 * relation is quadratic. */
KERNEL_FUNCTION BoundaryStates boundary_blowing_wall(const BoundaryPoint *point) {
    const Vector mass_flux = vector_scale(point->given.density, point->given.velocity);
    const real outward = dot(mass_flux, point->normal);
    State open;
    open.theta = choose(outward < splat(0), point->given.theta, point->inside.theta);
    const real density = state_pressure(point->inside) / open.theta;
    const real impedance = SCALAR(point->gas->gamma) / state_sound_speed(point->gas, point->inside);
    const real half = SCALAR(0.5) * (1 + impedance * dot(point->inside.velocity, point->normal));
    const real ratio = half + real_sqrt(real_max(half * half - impedance * outward / density, splat(0)));
    open.density = density * real_max(ratio, splat(LEAST_BOUNDARY_RATIO));
    open.velocity = vector_scale(1 / open.density, mass_flux);

    const mask is_open = real_abs(outward) > splat(0);
    const BoundaryStates closed = boundary_adiabatic_wall(point);
    const BoundaryStates states = {state_choose(is_open, open, closed.outer),
                                   state_choose(is_open, open, closed.face)};
    return states;
}
