/* The synthetic turbulence of an inflow, at the time of a stage. */
#pragma once

#include "kernels/models/inflow/arguments.h"
#include "kernels/scheme/element.h"

/* Keeps the rarest fluctuations from emptying a point. */
#define LEAST_INFLOW_DENSITY_RATIO 0.25

KERNEL_FUNCTION void kernel_inflow_phases(const Domain *domain, const InflowPhasesArgs *args, int64_t item) {
    const double angle = args->frequencies[item] * stage_time(domain, args->stage_time);
    scalar *phases = (scalar *)args->phases + 2 * item;
    phases[0] = SCALAR(cos(angle));
    phases[1] = SCALAR(sin(angle));
}

KERNEL_FUNCTION void kernel_inflow_values(const Domain *domain, const InflowValuesArgs *args, int64_t item) {
    const int step = args->group_size / LANES;
    const real *rows =
        (const real *)args->values + item / step * inflow_rows(args->frequency_count) * step + item % step;
    Vector fluctuation = vector_zero();
    for (int term = 0; term < 2 * args->frequency_count; term++)
        fluctuation = vector_step(fluctuation, splat(((const scalar *)args->phases)[term]),
                                  vector_load(rows + (INFLOW_AMPLITUDES + 3 * term) * step, step));

    const real ratio = 1 + dot(vector_load(rows + INFLOW_COMPRESSION * step, step), fluctuation);
    State state;
    state.density = rows[INFLOW_DENSITY * step] * real_max(ratio, splat(LEAST_INFLOW_DENSITY_RATIO));
    state.velocity = vector_step(vector_load(rows + INFLOW_VELOCITY * step, step), splat(1), fluctuation);
    state.theta = rows[INFLOW_PRESSURE * step] / state.density;
    real values[VARIABLES];
    state_store(values, 1, state);
    FOR_EACH_LANE (lane) {
        const int64_t place = args->places[item * LANES + lane];
        if (place >= 0)
            UNROLLED (v, VARIABLES)
                ((scalar *)domain->face_states)[place + v * domain->n * domain->n] = LANE(values[v], lane);
    }
}
