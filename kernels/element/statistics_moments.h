/* Sums of moments over time, and along any set of an element's directions. */
#pragma once

#include "kernels/element/statistics_stress.h"

KERNEL_FUNCTION void add_state_moments(State state, wide volume, wide *sums) {
    const wide density = widen(state.density);
    const wide theta = widen(state.theta);
    const wide velocity[3] = {widen(state.velocity.at[0]), widen(state.velocity.at[1]),
                              widen(state.velocity.at[2])};
    const wide mass = volume * density;
    sums[MOMENT_WEIGHT] += volume;
    sums[MOMENT_DENSITY] += mass;
    sums[MOMENT_PRESSURE] += mass * theta;
    sums[MOMENT_DENSITY_SQUARED] += mass * density;
    sums[MOMENT_PRESSURE_SQUARED] += mass * theta * density * theta;
    sums[MOMENT_PRESSURE_THETA] += mass * theta * theta;
    UNROLLED (axis, 3) {
        sums[MOMENT_MOMENTUM + axis] += mass * velocity[axis];
        sums[MOMENT_PRESSURE_VELOCITY + axis] += mass * theta * velocity[axis];
    }
    UNROLLED (i, TENSOR_VALUES)
        sums[MOMENT_MOMENTUM_FLUX + i] += mass * velocity[tensor_row(i)] * velocity[tensor_column(i)];
}

KERNEL_FUNCTION void add_state_moments_at(const Element *element, LinePoint at, wide *sums) {
    add_state_moments(element_state(element, element_point(element, at.i, at.j, at.k)),
                      point_volume(element, at.i, at.j, at.k), sums);
}

KERNEL_FUNCTION void state_moments_clear(wide *sums) {
    UNROLLED (moment, STATE_MOMENTS)
        sums[moment] = widen(splat(0));
}

KERNEL_FUNCTION void state_moments_keep(const Element *element, const MomentsArgs *args, int point,
                                        const wide *sums) {
    wide *kept = element_wide_field(element, &args->sums) + point;
    UNROLLED (moment, STATE_MOMENTS)
        kept[moment * args->sums.stride] += args->weight * sums[moment];
}

/* Along no direction, one, or all three. */
KERNEL_FUNCTION void kernel_state_moments(const Element *element, const MomentsArgs *args, real *scratch) {
    (void)scratch;
    const int n = element->n;
    wide sums[STATE_MOMENTS];
    if (args->averaged == 0) {
        FOR_EACH_3D (i, n, j, n, k, n) {
            state_moments_clear(sums);
            add_state_moments_at(element, line_point(0, i, j, k), sums);
            state_moments_keep(element, args, element_point(element, i, j, k), sums);
        }
    } else if (args->averaged != ALL_AXES) {
        FOR_EACH_2D (a, n, b, n) {
            state_moments_clear(sums);
            for (int m = 0; m < n; m++)
                add_state_moments_at(element, line_point(args->averaged / 2, m, a, b), sums);
            state_moments_keep(element, args, a + n * b, sums);
        }
    } else {
        state_moments_clear(sums);
        FOR_EACH_3D (i, n, j, n, k, n)
            add_state_moments_at(element, line_point(0, i, j, k), sums);
        UNROLLED (moment, STATE_MOMENTS)
            sums[moment] = team_sum(sums[moment]);
        if (team_is_leader())
            state_moments_keep(element, args, 0, sums);
    }
}

KERNEL_FUNCTION real shear_component(const Vector rows[3], int normal) {
    return stream_axis(normal) == 0 ? vector_component(rows[0], normal) : vector_component(rows[1], normal);
}

KERNEL_FUNCTION void add_profile_moments(const Element *element, real *scratch, int normal, LinePoint at,
                                         wide *sums) {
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
    sums[MOMENT_SHEAR_RATE] += volume * widen(shear_component(gradients->velocity, normal));
    sums[MOMENT_VISCOUS_SHEAR] += volume * widen(shear_component(stresses.molecular.stress, normal));
    sums[MOMENT_MODELLED_SHEAR] += volume * widen(shear_component(stresses.modelled.stress, normal));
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
            add_profile_moments(element, scratch, args->normal, line_point(args->normal, station, a, b),
                                sums);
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
