/* Smagorinsky's model from the high modes to the high modes: Hughes et al. (2001), with the coefficient of
 * Meyers and Sagaut (2007). */
#pragma once

#include "kernels/models/les/multiscale/walls.h"
#include "kernels/models/les/subgrid_flux.h"
#include "kernels/scheme/gradients.h"

/* `strain` is 2 Sd of the high modes. The difference sqrt(a^2 + nu^2) - nu is written so as not to cancel. */
KERNEL_FUNCTION real small_small_viscosity(const Element *element, scalar gain, real molecular,
                                           const SubgridFlux *strain) {
    const real area = SCALAR(element->domain->closure.constant) * spacing_squared(element);
    const real squared = gain * area * area * subgrid_stress_product(strain, strain);
    return gain * squared / (real_sqrt(squared + molecular * molecular + CLOSURE_TINY) + molecular);
}

/* The Jacobian between the two filters makes the second the adjoint of the first, so the model dissipates. */
KERNEL_FUNCTION void kernel_closure_small_small(const Element *element, const SmallSmallArgs *args,
                                                real *scratch) {
    const Closure *closure = &element->domain->closure;
    const Shape shape = element_shape(element);
    const int points = element_points(element);
    const int step = closure->subgrid_flux.stride;
    real *subgrid = element_field(element, &closure->subgrid_flux);

    element_gradients(element, scratch);
    FOR_EACH (point, points) {
        const Gradients gradients = gradients_at(element, scratch, point);
        const SubgridFlux whole = subgrid_of_gradients(&gradients);
        subgrid_store(subgrid + point, step, whole);
        subgrid_store(scratch + point, points, whole);
    }
    team_barrier();
    element_filter(element, (const real *)args->low_pass, EVERY_DIRECTION, SUBGRID_FLUXES, scratch, points);

    FOR_EACH (point, points) {
        SubgridFlux small = subgrid_load(subgrid + point, step);
        UNROLLED (v, SUBGRID_FLUXES)
            small.at[v] -= scratch[v * points + point];
        const State state = element_state(element, point);
        const real viscosity =
            small_small_viscosity(element, SCALAR(args->gain),
                                  molecular_viscosity(element->gas, state.theta) / state.density, &small);
        const real weight = state.density * viscosity * jacobian_at(element, shape, point);
        UNROLLED (v, SUBGRID_FLUXES)
            small.at[v] *= v < SUBGRID_CONDUCTION
                               ? weight
                               : SCALAR(element->gas->heat_capacity * closure->inverse_prandtl) * weight;
        subgrid_store(subgrid + point, step, small);
        subgrid_store(scratch + point, points, small);
        subgrid[SUBGRID_VISCOSITY * step + point] = viscosity;
    }
    team_barrier();
    element_filter(element, (const real *)args->low_pass, EVERY_DIRECTION, SUBGRID_FLUXES, scratch, points);

    FOR_EACH (point, points) {
        const real inverse_jacobian = inverse_jacobian_at(element, shape, point);
        UNROLLED (v, SUBGRID_FLUXES)
            subgrid[v * step + point] =
                inverse_jacobian * (subgrid[v * step + point] - scratch[v * points + point]);
    }
    team_barrier();
    subgrid_clear_walls(element, &args->walls);
}
