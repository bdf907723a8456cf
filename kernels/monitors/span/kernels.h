/* Sums along the span, at stations and on walls. */
#pragma once

#include "kernels/monitors/averages/kernels.h"
#include "kernels/monitors/span/arguments.h"
#include "kernels/scheme/totals.h"

/* In the element's plane m across the span. */
KERNEL_FUNCTION State station_state(const Domain *domain, int position, int span, int m,
                                    const double *weights) {
    const int n = domain->n;
    Conserved conserved;
    UNROLLED (v, VARIABLES) {
        double sum = 0;
        for (int b = 0; b < n; b++)
            for (int a = 0; a < n; a++) {
                const LinePoint at = line_point(span, m, a, b);
                sum += weights[a] * weights[n + b] *
                       state_value(domain, position, v, at.i + n * (at.j + n * at.k));
            }
        CONSERVED_AT(conserved, v) = splat(sum);
    }
    return state_of(&domain->gas, conserved);
}

KERNEL_FUNCTION void kernel_station_moments(const Domain *domain, const StationMomentsArgs *args,
                                            int64_t item) {
    const int n = domain->n;
    const StationCut cut = args->cuts[item];
    const double *weights = args->weights + item * 3 * n;
    wide sums[STATE_MOMENTS];
    state_moments_clear(sums);
    for (int m = 0; m < n; m++)
        add_state_moments(station_state(domain, cut.position, args->span, m, weights),
                          weights[2 * n + m] * widen(splat(1)), sums);
    UNROLLED (moment, STATE_MOMENTS)
        total_add(&args->sums[cut.point * STATE_MOMENTS + moment], args->weight * LANE(sums[moment], 0));
}

KERNEL_FUNCTION void kernel_wall_line_sums(const Domain *domain, const WallLineSumsArgs *args, int64_t item) {
    const int n = domain->n;
    const ptrdiff_t points = (ptrdiff_t)n * n;
    const int load = (int)(item % WALL_LINE_SUMS);
    const int along = (int)(item / WALL_LINE_SUMS % n);
    const WallLineFace face = args->faces[item / WALL_LINE_SUMS / n];
    double sum = 0;
    for (int m = 0; m < n; m++) {
        const double *loads = args->loads + face.entry * points * LOAD_VALUES +
                              (face.a_is_along_wall ? along + n * m : m + n * along);
        sum += domain->operators.weights[m] * loads[LOAD_AREA * points] *
               (load == WALL_LINE_WEIGHT ? 1 : loads[load * points]);
    }
    const int point = face.segment * n + (face.reversed ? n - 1 - along : along);
    total_add(&args->sums[point * WALL_LINE_SUMS + load], args->weight * sum);
}
