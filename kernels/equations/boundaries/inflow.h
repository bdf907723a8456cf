/* Given velocity and temperature. The pressure is given too only where the inflow is supersonic. */
#pragma once

#include "kernels/equations/boundaries/point.h"

/* Where the linear wave would give a vacuum. */
#define LEAST_BOUNDARY_RATIO 0.1

/* The outgoing sound wave sets the pressure. Copying the pressure from inside would instead feed the incoming
 * wave from downstream, which is unstable. */
KERNEL_FUNCTION BoundaryStates boundary_inflow(const BoundaryPoint *point) {
    const Gas *gas = point->gas;
    const real excess = dot(vector_subtract(point->inside.velocity, point->given.velocity), point->normal);
    const real ratio = 1 + SCALAR(gas->gamma) * excess / state_sound_speed(gas, point->inside);
    const real pressure = state_pressure(point->inside) * real_max(ratio, splat(LEAST_BOUNDARY_RATIO));
    State state = point->given;
    state.density =
        choose(boundary_mach(point, point->given) > splat(-1), pressure / state.theta, state.density);
    const BoundaryStates states = {state, state};
    return states;
}
