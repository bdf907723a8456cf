/* Rusanov's flux: damps every wave at the fastest speed. */
#pragma once

#include "kernels/equations/riemann/problem.h"

enum { RUSANOV_SPEED };

KERNEL_FUNCTION Waves riemann_rusanov_waves(const Gas *gas, const RiemannProblem *problem) {
    const real left =
        real_abs(dot(problem->left.velocity, problem->normal)) + state_sound_speed(gas, problem->left);
    const real right =
        real_abs(dot(problem->right.velocity, problem->normal)) + state_sound_speed(gas, problem->right);
    const Waves waves = {{real_max(left, right)}};
    return waves;
}

KERNEL_FUNCTION Conserved riemann_rusanov(const Gas *gas, const RiemannProblem *problem, Waves waves) {
    const Conserved left = conserved_of(gas, problem->left);
    const Conserved right = conserved_of(gas, problem->right);
    const Conserved right_flux = inviscid_flux(gas, problem->right, problem->normal);
    Conserved flux = inviscid_flux(gas, problem->left, problem->normal);
    UNROLLED (v, VARIABLES)
        CONSERVED_AT(flux, v) =
            SCALAR(0.5) * (CONSERVED_AT(flux, v) + CONSERVED_AT(right_flux, v) -
                           waves.at[RUSANOV_SPEED] * (CONSERVED_AT(right, v) - CONSERVED_AT(left, v)));
    return flux;
}
