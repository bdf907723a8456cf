/* The kernels of kernels/api/statistics_kernels.h. */
#pragma once

#include "kernels/element/statistics_integrals.h"
#include "kernels/element/statistics_moments.h"
#include "kernels/element/statistics_span.h"

KERNEL_FUNCTION void kernel_plane_values(const Model *model, const PlaneValuesArgs *args, int64_t item) {
    const int n = model->n;
    const int variable = (int)(item % VARIABLES);
    const int point = (int)(item / VARIABLES % ((int64_t)n * n));
    const PlaneCut cut = args->cuts[item / VARIABLES / n / n];
    double value = 0;
    for (int m = 0; m < n; m++) {
        const LinePoint at = line_point(args->normal, m, point % n, point / n);
        value += args->interpolation[cut.plane * n + m] *
                 state_value(model, cut.position, variable, at.i + n * (at.j + n * at.k));
    }
    args->values[item] = value;
}
