/* The flow's variables as users see them, at the solution points. */
#pragma once

#include "kernels/models/les/flux.h"
#include "kernels/models/shock/viscous_flux.h"
#include "kernels/monitors/fields/arguments.h"
#include "kernels/scheme/gradients.h"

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
    return element->domain->closure.is_on ? closure_add_flux(element, point, gradients, false, &unused)
                                          : splat(0);
}

KERNEL_FUNCTION void kernel_field_values(const Element *element, const FieldValuesArgs *args, real *scratch) {
    real *values = element_field(element, &args->values);
    if (args->variable == FIELD_SHOCK_VISCOSITY) {
        FOR_EACH (point, element_points(element))
            values[point] = has_shock_viscosity(element->domain) ? shock_viscosity(element, point) : splat(0);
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

KERNEL_FUNCTION void kernel_load_sample(const Domain *domain, const LoadSampleArgs *args, int64_t item) {
    const int64_t points = (int64_t)domain->n * domain->n;
    const int64_t face = item / (SURFACE_LOADS * points);
    args->sums[item] += args->weight * args->loads[item + face * (LOAD_VALUES - SURFACE_LOADS) * points];
}
