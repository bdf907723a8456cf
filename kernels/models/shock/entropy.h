/* The formulas of the entropy viscosity. Entropy is in units of the specific heat at constant volume. */
#pragma once

#include "kernels/equations/viscous.h"

/* Keeps 0/0 at 0. It is a normal number in single precision. */
#define SHOCK_TINY SCALAR(1e-30)

/* The entropy residual, in units of wave speed over point spacing, at which each part of the viscosity is
 * half on. A weak shock leaves a residual of the square of its strength, so the part that follows the
 * dilatation must wake early. It can, because it is small wherever the flow is resolved. */
#define RESIDUAL_OF_JUMP 5e-3
#define RESIDUAL_OF_DILATATION 2e-5

/* In the same units. A flow with less vorticity than this counts as having none. */
#define LEAST_VORTICITY 1e-4

KERNEL_FUNCTION real state_entropy(const Gas *gas, State state) {
    return real_log(real_abs(state.theta)) - SCALAR(gas->gamma - 1) * real_log(real_abs(state.density));
}

/* The change of entropy that a small change of the conserved state makes. */
KERNEL_FUNCTION real entropy_change(const Gas *gas, State state, Conserved change) {
    const Vector momentum = change.momentum;
    const real heat = change.energy - dot(state.velocity, momentum) +
                      SCALAR(0.5) * dot(state.velocity, state.velocity) * change.density;
    return (SCALAR(gas->gamma - 1) * heat / state.theta - SCALAR(gas->gamma) * change.density) /
           state.density;
}

/* Rises from 0 to 1 as the square of the residual, so that a resolved flow keeps its accuracy. */
KERNEL_FUNCTION real residual_switch(real residual_squared, double half_way) {
    return residual_squared / (residual_squared + SCALAR(half_way * half_way));
}

/* Ducros's sensor. It is 1, and not 0, where there is neither dilatation nor vorticity, as at a contact. */
KERNEL_FUNCTION real ducros_sensor(real dilatation_squared, real vorticity_squared) {
    const real kept = dilatation_squared + SCALAR(LEAST_VORTICITY * LEAST_VORTICITY);
    return kept / (kept + vorticity_squared);
}
