/* From derivatives along the reference coordinates to the viscous flux, at one solution point. */
#pragma once

#include "kernels/models/les/flux.h"
#include "kernels/models/shock/viscous_flux.h"
#include "kernels/scheme/gradients.h"

/* Whether the stress is the same linear function of the gradients everywhere. */
KERNEL_FUNCTION bool stress_is_plain(const Domain *domain) {
    return domain->gas.law == VISCOSITY_CONSTANT && !domain->closure.is_on && !has_shock_viscosity(domain);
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
    if (!is_plain && element->domain->closure.is_on)
        closure_add_flux(element, point, &gradients, is_last_stage, &flux);
    if (!is_plain && has_shock_viscosity(element->domain))
        shock_add_flux(element, point, &gradients, &flux);
    UNROLLED (d, 3) {
        UNROLLED (axis, 3)
            along[d][axis * step] = contravariant(shape, metric, d, flux.stress[axis]);
        along[d][VISCOUS_ENERGY * step] = contravariant(shape, metric, d, flux.conduction);
    }
}
