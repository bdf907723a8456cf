/* Interpolates the flow to planes across a channel. */
#pragma once

#include "kernels/monitors/spectra/arguments.h"
#include "kernels/scheme/lines.h"

KERNEL_FUNCTION void kernel_plane_values(const Domain *domain, const PlaneValuesArgs *args, int64_t item) {
    const int n = domain->n;
    const int variable = (int)(item % VARIABLES);
    const int point = (int)(item / VARIABLES % ((int64_t)n * n));
    const PlaneCut cut = args->cuts[item / VARIABLES / n / n];
    double value = 0;
    for (int m = 0; m < n; m++) {
        const LinePoint at = line_point(args->normal, m, point % n, point / n);
        value += args->interpolation[cut.plane * n + m] *
                 state_value(domain, cut.position, variable, at.i + n * (at.j + n * at.k));
    }
    args->values[item] = value;
}
