/* Integrals over the volume, for the history. */
#pragma once

#include "kernels/monitors/averages/stresses.h"
#include "kernels/monitors/history/arguments.h"
#include "kernels/scheme/totals.h"

KERNEL_FUNCTION void add_point_integrals(const Element *element, const IntegralsArgs *args, real *scratch,
                                         int point, wide volume, wide sums[INTEGRALS]) {
    const Conserved conserved = element_conserved(element, point);
    const State state = state_of(element->gas, conserved);
    const PointStresses stresses = point_stresses(element, scratch, point, state);
    const Gradients *gradients = &stresses.gradients;
    const Vector vorticity = gradients_vorticity(gradients);
    const wide density = widen(state.density);
    const wide theta = widen(state.theta);

    UNROLLED (v, VARIABLES)
        sums[INTEGRAL_CONSERVED + v] += volume * widen(CONSERVED_AT(conserved, v));
    sums[INTEGRAL_KINETIC_ENERGY] += 0.5 * volume * density * widen(dot(state.velocity, state.velocity));
    sums[INTEGRAL_ENSTROPHY] += 0.5 * volume * density * widen(dot(vorticity, vorticity));
    sums[INTEGRAL_DISSIPATION] += volume * widen(stress_dissipation(&stresses.molecular, gradients));
    sums[INTEGRAL_MODELLED_DISSIPATION] += volume * widen(stress_dissipation(&stresses.modelled, gradients));
    sums[INTEGRAL_PRESSURE_DILATATION] += volume * density * theta * widen(gradients_divergence(gradients));
    sums[INTEGRAL_VISCOSITY] += volume * widen(stresses.viscosity);
    const real dilatation = gradients_divergence(gradients);
    sums[INTEGRAL_SOLENOIDAL_DISSIPATION] += volume * widen(stresses.viscosity * dot(vorticity, vorticity));
    sums[INTEGRAL_DILATATIONAL_DISSIPATION] +=
        4.0 / 3 * volume * widen(stresses.viscosity * dilatation * dilatation);
    const wide excess[3] = {density - 1, density * theta - args->reference_theta,
                            theta - args->reference_theta};
    UNROLLED (i, 3) {
        sums[INTEGRAL_EXCESS + i] += volume * excess[i];
        sums[INTEGRAL_EXCESS_SQUARED + i] += volume * excess[i] * excess[i];
    }
    sums[INTEGRAL_VOLUME] += volume;
}

KERNEL_FUNCTION void kernel_integrals(const Element *element, const IntegralsArgs *args, real *scratch) {
    const int n = element->n;
    wide sums[INTEGRALS];
    UNROLLED (i, INTEGRALS)
        sums[i] = widen(splat(0));
    element_gradients(element, scratch);
    FOR_EACH_3D (i, n, j, n, k, n)
        add_point_integrals(element, args, scratch, element_point(element, i, j, k),
                            point_volume(element, i, j, k), sums);
    if (has_subcells(element->domain) && team_is_leader())
        sums[INTEGRAL_TROUBLED_ELEMENTS] = widen(choose(element_is_troubled(element), splat(1), splat(0)));
    UNROLLED (i, INTEGRALS)
        element_add_sum(element, &args->totals, i, sums[i]);
}
