/* From derivatives along the reference coordinates to the viscous flux, at one solution point. */
#pragma once

#include "kernels/element/closure_flux.h"
#include "kernels/element/shock_flux.h"
#include "kernels/element/sweeps.h"

/* along[d] points at the derivatives of u, v, w and theta along direction d, which lie `step` apart. */
KERNEL_FUNCTION Gradients physical_gradients(Shape shape, const PointMetric *metric, real *const along[3],
                                             int step) {
    Gradients gradients;
    UNROLLED (v, VISCOUS_VARIABLES) {
        const Vector reference = {{along[0][v * step], along[1][v * step], along[2][v * step]}};
        if (v < 3)
            gradients.velocity[v] = physical_gradient(shape, metric, reference);
        else
            gradients.theta = physical_gradient(shape, metric, reference);
    }
    return gradients;
}

/* The same from rows of [direction][VISCOUS_VARIABLES], which lie `step` apart. */
KERNEL_FUNCTION Gradients gradients_of_rows(Shape shape, const PointMetric *metric, real *first, int step) {
    real *const along[3] = {first, first + VISCOUS_VARIABLES * step, first + 2 * VISCOUS_VARIABLES * step};
    return physical_gradients(shape, metric, along, step);
}

KERNEL_FUNCTION ViscousFlux molecular_flux(const Gas *gas, real viscosity, const Gradients *gradients) {
    return newtonian_flux(viscosity, SCALAR(gas->conduction) * viscosity, gradients);
}

/* Whether the stress is the same linear function of the gradients everywhere. */
KERNEL_FUNCTION bool stress_is_plain(const Model *model) {
    return model->gas.law == VISCOSITY_CONSTANT && !model->closure.model && !has_shock_viscosity(model);
}

/* Replaces the derivatives along each direction by the viscous flux of that direction. */
KERNEL_FUNCTION void point_stress(const Element *element, Shape shape, const PointMetric *metric,
                                  bool is_plain, bool is_last_stage, int point, real *const along[3],
                                  int step) {
    const Gas *gas = element->gas;
    const Gradients gradients = physical_gradients(shape, metric, along, step);
    const real viscosity = is_plain || gas->law == VISCOSITY_CONSTANT
                               ? splat(gas->inverse_reynolds)
                               : molecular_viscosity(gas, element_state(element, point).theta);
    ViscousFlux flux = molecular_flux(gas, viscosity, &gradients);
    if (!is_plain && element->model->closure.model)
        closure_add_flux(element, point, &gradients, is_last_stage, &flux);
    if (!is_plain && has_shock_viscosity(element->model))
        shock_add_flux(element, point, &gradients, &flux);
    UNROLLED (d, 3) {
        UNROLLED (axis, 3)
            along[d][axis * step] = contravariant(shape, metric, d, flux.stress[axis]);
        along[d][3 * step] = contravariant(shape, metric, d, flux.conduction);
    }
}
