/* Interpolates the flow to probes. */
#pragma once

#include "kernels/monitors/probes/arguments.h"
#include "kernels/scheme/element.h"

KERNEL_FUNCTION void kernel_probe_values(const Domain *domain, const ProbeValuesArgs *args, int64_t item) {
    const int n = domain->n;
    const double *weights = args->weights + item * 3 * n;
    Conserved conserved;
    UNROLLED (v, VARIABLES) {
        double sum = 0;
        for (int point = 0; point < n * n * n; point++)
            sum += weights[point % n] * weights[n + point / n % n] * weights[2 * n + point / (n * n)] *
                   state_value(domain, args->positions[item], v, point);
        CONSERVED_AT(conserved, v) = splat(sum);
    }
    const State state = state_of(&domain->gas, conserved);
    const real values[PROBE_VALUES] = {state.density,         state.velocity.at[0],
                                       state.velocity.at[1],  state.velocity.at[2],
                                       state_pressure(state), state_temperature(&domain->gas, state)};
    UNROLLED (v, PROBE_VALUES)
        args->values[item * PROBE_VALUES + v] = (double)LANE(values[v], 0);
}
