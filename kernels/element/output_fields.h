/* The flow's variables as users see them: at the solution points, and at probes. */
#pragma once

#include "kernels/element/gradients.h"

KERNEL_FUNCTION real state_variable(const Gas *gas, const FieldValuesArgs *args, State state) {
    switch (args->variable) {
    case FIELD_DENSITY:
        return state.density;
    case FIELD_VELOCITY:
        return vector_component(state.velocity, args->component);
    case FIELD_PRESSURE:
        return state_pressure(state);
    case FIELD_TEMPERATURE:
        return state_temperature(gas, state);
    default:
        return real_sqrt(dot(state.velocity, state.velocity)) / state_sound_speed(gas, state);
    }
}

/* Half of the squared rotation rate less the squared strain rate. */
KERNEL_FUNCTION real gradients_q_criterion(const Gradients *gradients) {
    real sum = splat(0);
    UNROLLED (i, 3)
        UNROLLED (j, 3)
            sum += gradients->velocity[i].at[j] * gradients->velocity[j].at[i];
    return SCALAR(-0.5) * sum;
}

KERNEL_FUNCTION real gradient_variable(const Element *element, const FieldValuesArgs *args, int point,
                                       const Gradients *gradients) {
    if (args->variable == FIELD_VORTICITY)
        return vector_component(gradients_vorticity(gradients), args->component);
    if (args->variable == FIELD_Q_CRITERION)
        return gradients_q_criterion(gradients);
    if (args->variable == FIELD_DIVERGENCE)
        return gradients_divergence(gradients);
    ViscousFlux unused = molecular_flux(element->gas, splat(0), gradients);
    return element->model->closure.model ? closure_add_flux(element, point, gradients, false, &unused)
                                         : splat(0);
}

KERNEL_FUNCTION void kernel_field_values(const Element *element, const FieldValuesArgs *args, real *scratch) {
    real *values = element_field(element, &args->values);
    if (args->variable == FIELD_SHOCK_VISCOSITY) {
        FOR_EACH (point, element_points(element))
            values[point] = has_shock_viscosity(element->model) ? shock_viscosity(element, point) : splat(0);
        return;
    }
    if (!field_needs_gradients(args->variable)) {
        FOR_EACH (point, element_points(element))
            values[point] = state_variable(element->gas, args, element_state(element, point));
        return;
    }
    element_gradients(element, scratch);
    FOR_EACH (point, element_points(element)) {
        const Gradients gradients = gradients_at(element, scratch, point);
        values[point] = gradient_variable(element, args, point, &gradients);
    }
}

KERNEL_FUNCTION void kernel_probe_values(const Model *model, const ProbeValuesArgs *args, int64_t item) {
    const int n = model->n;
    const double *weights = args->weights + item * 3 * n;
    Conserved conserved;
    UNROLLED (v, VARIABLES) {
        double sum = 0;
        for (int point = 0; point < n * n * n; point++)
            sum += weights[point % n] * weights[n + point / n % n] * weights[2 * n + point / (n * n)] *
                   state_value(model, args->positions[item], v, point);
        conserved.at[v] = splat(sum);
    }
    const State state = state_of(&model->gas, conserved);
    const real values[PROBE_VALUES] = {state.density,         state.velocity.at[0],
                                       state.velocity.at[1],  state.velocity.at[2],
                                       state_pressure(state), state_temperature(&model->gas, state)};
    UNROLLED (v, PROBE_VALUES)
        args->values[item * PROBE_VALUES + v] = (double)LANE(values[v], 0);
}
