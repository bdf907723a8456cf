/* Sums of moments and stresses over the planes across a profile. */
#pragma once

#include "kernels/monitors/averages/kernels.h"
#include "kernels/monitors/averages/stresses.h"
#include "kernels/monitors/profiles/arguments.h"

KERNEL_FUNCTION real shear_component(const Vector rows[3], const MomentsArgs *args) {
    Vector column;
    UNROLLED (axis, 3)
        column.at[axis] = vector_component(rows[axis], args->normal);
    return dot(column, vector_uniform(args->stream));
}

KERNEL_FUNCTION void add_profile_moments(const Element *element, real *scratch, const MomentsArgs *args,
                                         LinePoint at, wide *sums) {
    const int normal = args->normal;
    const int point = element_point(element, at.i, at.j, at.k);
    const wide volume = point_volume(element, at.i, at.j, at.k);
    const State state = element_state(element, point);
    const PointStresses stresses = point_stresses(element, scratch, point, state);
    const Gradients *gradients = &stresses.gradients;
    add_state_moments(state, volume, sums);
    UNROLLED (axis, 3)
        sums[MOMENT_VELOCITY + axis] += volume * widen(state.velocity.at[axis]);
    sums[MOMENT_THETA] += volume * widen(state.theta);
    sums[MOMENT_VISCOSITY] += volume * widen(stresses.viscosity);
    sums[MOMENT_EDDY_VISCOSITY] += volume * widen(stresses.eddy_viscosity);
    sums[MOMENT_DISSIPATION] += volume * widen(stress_dissipation(&stresses.molecular, gradients));
    sums[MOMENT_MODELLED_DISSIPATION] += volume * widen(stress_dissipation(&stresses.modelled, gradients));
    sums[MOMENT_SHEAR_RATE] += volume * widen(shear_component(gradients->velocity, args));
    sums[MOMENT_VISCOUS_SHEAR] += volume * widen(shear_component(stresses.molecular.stress, args));
    sums[MOMENT_MODELLED_SHEAR] += volume * widen(shear_component(stresses.modelled.stress, args));
    sums[MOMENT_VISCOUS_HEAT] -= volume * widen(vector_component(stresses.molecular.conduction, normal));
    sums[MOMENT_MODELLED_HEAT] -= volume * widen(vector_component(stresses.modelled.conduction, normal));
}

/* Along two directions, one after the other, so that a GPU has n^2 lines to share out. */
KERNEL_FUNCTION void kernel_profile_moments(const Element *element, const MomentsArgs *args, real *scratch) {
    const int n = element->n;
    wide *line_sums = (wide *)(scratch + GRADIENT_VALUES * element_points(element));
    element_gradients(element, scratch);
    FOR_EACH_2D (station, n, a, n) {
        wide sums[PROFILE_MOMENTS];
        UNROLLED (moment, PROFILE_MOMENTS)
            sums[moment] = widen(splat(0));
        for (int b = 0; b < n; b++)
            add_profile_moments(element, scratch, args, line_point(args->normal, station, a, b), sums);
        UNROLLED (moment, PROFILE_MOMENTS)
            line_sums[(moment * n + a) * n + station] = sums[moment];
    }
    team_barrier();
    wide *kept = element_wide_field(element, &args->sums);
    FOR_EACH_2D (station, n, moment, PROFILE_MOMENTS) {
        wide sum = widen(splat(0));
        for (int a = 0; a < n; a++)
            sum += line_sums[(moment * n + a) * n + station];
        kept[moment * args->sums.stride + station] += args->weight * sum;
    }
}
