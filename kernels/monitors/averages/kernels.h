/* Sums of moments over time, and along any set of an element's directions. */
#pragma once

#include "kernels/monitors/averages/arguments.h"
#include "kernels/scheme/lines.h"
#include "kernels/scheme/metrics.h"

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
