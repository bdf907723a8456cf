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

/* What the case's formulas have just left at the item's points. */
KERNEL_FUNCTION State inflow_given_state(const Domain *domain, const InflowValuesArgs *args, int64_t item) {
    real values[VARIABLES];
    UNROLLED (v, VARIABLES)
        values[v] = splat(1);
    FOR_EACH_LANE (lane) {
        const int64_t place = args->places[item * LANES + lane];
        if (place >= 0)
            UNROLLED (v, VARIABLES)
                LANE(values[v], lane) =
                    ((const scalar *)domain->face_states)[place + v * domain->n * domain->n];
    }
    return state_load(values, 1);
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
    state.velocity = vector_load(rows + INFLOW_VELOCITY * step, step);
    real pressure = rows[INFLOW_PRESSURE * step];
    if (args->response.is_unsteady) {
        const State given = inflow_given_state(domain, args, item);
        const real speed = dot(vector_load(rows + INFLOW_PER_SPEED * step, step), given.velocity);
        if (args->response.scales_velocity)
            state.velocity = vector_scale(speed, state.velocity);
        if (args->response.scales_fluctuations)
            fluctuation = vector_scale(speed, fluctuation);
        state.velocity = vector_step(state.velocity, rows[INFLOW_SPEED_RATIO * step], given.velocity);
        state.density *= given.density;
        pressure *= state_pressure(given);
    }
    state.velocity = vector_step(state.velocity, splat(1), fluctuation);
    state.theta = pressure / state.density;
    real values[VARIABLES];
    state_store(values, 1, state);
    FOR_EACH_LANE (lane) {
        const int64_t place = args->places[item * LANES + lane];
        if (place >= 0)
            UNROLLED (v, VARIABLES)
                ((scalar *)domain->face_states)[place + v * domain->n * domain->n] = LANE(values[v], lane);
    }
}
