/* Elements that subcell blending has marked as troubled. Quotients of interpolated conserved variables alias
 * badly where the density varies much, so these elements interpolate rho, u, v, w and p. */
#pragma once

#include "kernels/equations/riemann/problem.h"
#include "kernels/scheme/face_access.h"

/* In memory a cell holds the primitive variables, with the pressure in place of theta. */
enum { CELL_PRESSURE = THETA };

/* A flux point keeps this share of the density of the thinner solution point beside it. */
#define LEAST_FLUX_POINT_DENSITY 0.25

KERNEL_FUNCTION void cell_store(real *first, int step, State state) {
    state.theta = state_pressure(state);
    state_store(first, step, state);
}

KERNEL_FUNCTION Conserved cell_conserved(const Gas *gas, real density, Vector velocity, real pressure) {
    const Vector momentum = vector_scale(density, velocity);
    const Conserved conserved = {
        density, momentum, SCALAR(gas->heat_capacity - 1) * pressure + SCALAR(0.5) * dot(momentum, velocity)};
    return conserved;
}

KERNEL_FUNCTION bool has_subcells(const Domain *domain) {
    return domain->subcells.marks.data != NULL;
}

/* Only called if there are subcells. */
KERNEL_FUNCTION mask element_is_troubled(const Element *element) {
    return element_field(element, &element->domain->subcells.marks)[MARK_TROUBLE] > splat(0);
}

KERNEL_FUNCTION bool pack_is_troubled(const Element *element) {
    return has_subcells(element->domain) && any(element_is_troubled(element));
}

/* Leaves the conserved state at the flux points of a bundle, and ends with a barrier. The ends of a troubled
 * element's lines are its published face states. Other lanes get the bits of a plain interpolation. */
COLD_FUNCTION void interpolate_troubled(const Element *pack, Bundle bundle, Lines states) {
    const Element element = *pack;
    const Gas gas = *element.gas;
    const int n = element.n;
    const mask is_troubled = element_is_troubled(&element);
    const Lines points = point_lines(&element, bundle, element.state, element.stride);
    FOR_EACH_3D (a, n, b, bundle.count, m, n) {
        const Conserved conserved = conserved_load(lines_at(points, m, a, b), points.variable);
        const State state = state_of(&gas, conserved);
        const Conserved cell = {state.density, state.velocity, state_pressure(state)};
        conserved_store(lines_at(states, m, a, b), states.variable,
                        conserved_choose(is_troubled, cell, conserved));
    }
    team_barrier();
    lines_apply(&element, LINE_INTERPOLATE, element.to_flux, bundle, VARIABLES, states, states, 0);
    team_barrier();
    FOR_EACH_3D (a, n, b, bundle.count, m, n - 1) {
        real *values = lines_at(states, m + 1, a, b);
        const real *density = lines_at(points, m, a, b);
        const Conserved found = conserved_load(values, states.variable);
        const real least = SCALAR(LEAST_FLUX_POINT_DENSITY) * real_min(density[0], density[points.along]);
        const Conserved conserved =
            cell_conserved(&gas, real_max(found.density, least), found.momentum, found.energy);
        conserved_store(values, states.variable, conserved_choose(is_troubled, conserved, found));
    }
    for (int end = 0; end < 2; end++)
        FOR_EACH_LANE (lane) {
            if (!LANE(is_troubled, lane))
                continue;
            const scalar *slot = face_slot(element.domain, FACE_STATES,
                                           element_slot(&element, lane, 2 * bundle.direction + end));
            FOR_EACH_2D (a, n, b, bundle.count)
                UNROLLED (v, VARIABLES)
                    ((scalar *)(lines_at(states, end * n, a, b) + v * states.variable))[lane] =
                        slot[(v * n + bundle.first + b) * n + a];
        }
    team_barrier();
}

/* Two sides of a face whose pressures, or whose speeds over that of sound, differ by more than this. */
#define STRONG_JUMP 0.1

/* Roe's flux can empty an element across such a jump, so with subcells HLLC takes its place there. */
KERNEL_FUNCTION mask jump_is_strong(const RiemannProblem *problem) {
    const real left = state_pressure(problem->left);
    const real right = state_pressure(problem->right);
    const real impact =
        dot(vector_subtract(problem->right.velocity, problem->left.velocity), problem->normal);
    return (real_abs(right - left) > SCALAR(STRONG_JUMP) * real_min(left, right)) |
           (impact * impact >
            SCALAR(STRONG_JUMP * STRONG_JUMP) * real_min(problem->left.theta, problem->right.theta));
}
