/* The molecular and the modelled flux at a solution point, kept apart. */
#pragma once

#include "kernels/models/les/flux.h"
#include "kernels/models/shock/viscous_flux.h"
#include "kernels/scheme/gradients.h"

typedef struct {
    Gradients gradients;
    real viscosity, eddy_viscosity;
    ViscousFlux molecular, modelled;
} PointStresses;

/* `scratch` is that of element_gradients. */
KERNEL_FUNCTION PointStresses point_stresses(const Element *element, real *scratch, int point, State state) {
    PointStresses stresses;
    stresses.gradients = gradients_at(element, scratch, point);
    stresses.viscosity = molecular_viscosity(element->gas, state.theta);
    stresses.molecular = molecular_flux(element->gas, stresses.viscosity, &stresses.gradients);
    UNROLLED (axis, 3)
        stresses.modelled.stress[axis] = vector_zero();
    stresses.modelled.conduction = vector_zero();
    stresses.eddy_viscosity = splat(0);
    if (element->domain->closure.is_on)
        stresses.eddy_viscosity =
            closure_add_flux(element, point, &stresses.gradients, false, &stresses.modelled);
    if (has_shock_viscosity(element->domain))
        shock_add_flux(element, point, &stresses.gradients, &stresses.modelled);
    return stresses;
}

KERNEL_FUNCTION real stress_dissipation(const ViscousFlux *flux, const Gradients *gradients) {
    return dot(flux->stress[0], gradients->velocity[0]) + dot(flux->stress[1], gradients->velocity[1]) +
           dot(flux->stress[2], gradients->velocity[2]);
}
