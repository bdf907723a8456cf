/* Viscosity, stress and heat conduction. */
#pragma once

#include "kernels/equations/state.h"

typedef struct {
    Vector velocity[3]; /* velocity[i].at[j] is du_i/dx_j */
    Vector theta;
} Gradients;

typedef struct {
    Vector stress[3];
    Vector conduction; /* k grad T: minus the heat flux */
} ViscousFlux;

/* The viscous flux through one surface, before the work of the traction is added. */
typedef struct {
    Vector traction;
    real conduction;
} SurfaceFlux;

/* mu: 1 at the reference temperature. */
KERNEL_FUNCTION real relative_viscosity(const Gas *gas, real theta) {
    if (gas->law == VISCOSITY_CONSTANT)
        return splat(1);
    const real temperature = real_abs(SCALAR(gas->temperature_per_theta) * theta);
    if (gas->law == VISCOSITY_POWER_LAW)
        return real_exp(SCALAR(gas->viscosity_exponent) * real_log(temperature));
    return temperature * real_sqrt(temperature) * SCALAR(1 + gas->sutherland) /
           (temperature + SCALAR(gas->sutherland));
}

/* mu/Re */
KERNEL_FUNCTION real molecular_viscosity(const Gas *gas, real theta) {
    return SCALAR(gas->inverse_reynolds) * relative_viscosity(gas, theta);
}

KERNEL_FUNCTION real gradients_divergence(const Gradients *gradients) {
    return gradients->velocity[0].at[0] + gradients->velocity[1].at[1] + gradients->velocity[2].at[2];
}

KERNEL_FUNCTION Vector gradients_vorticity(const Gradients *gradients) {
    const Vector *of = gradients->velocity;
    const Vector vorticity = {
        {of[2].at[1] - of[1].at[2], of[0].at[2] - of[2].at[0], of[1].at[0] - of[0].at[1]}};
    return vorticity;
}

/* `conductivity` multiplies the gradient of theta. */
KERNEL_FUNCTION ViscousFlux newtonian_flux(real viscosity, real conductivity, const Gradients *gradients) {
    const real dilatation = SCALAR(2.0 / 3) * gradients_divergence(gradients);
    ViscousFlux flux;
    UNROLLED (i, 3)
        UNROLLED (j, 3) {
            const real shear = gradients->velocity[i < j ? i : j].at[i < j ? j : i] +
                               gradients->velocity[i < j ? j : i].at[i < j ? i : j];
            flux.stress[i].at[j] = viscosity * (i == j ? shear - dilatation : shear);
        }
    flux.conduction = vector_scale(conductivity, gradients->theta);
    return flux;
}

/* Draws this side of a face towards the other. `strength` is eta times area. */
KERNEL_FUNCTION SurfaceFlux viscous_penalty(const Gas *gas, real strength, real face_theta, State inside,
                                            State outside) {
    const real factor = strength * molecular_viscosity(gas, face_theta);
    SurfaceFlux penalty;
    penalty.traction = vector_scale(factor, vector_subtract(outside.velocity, inside.velocity));
    penalty.conduction = factor * SCALAR(gas->conduction) * (outside.theta - inside.theta);
    return penalty;
}

KERNEL_FUNCTION real viscous_energy_flux(SurfaceFlux flux, Vector velocity) {
    return dot(flux.traction, velocity) + flux.conduction;
}

KERNEL_FUNCTION ViscousFlux molecular_flux(const Gas *gas, real viscosity, const Gradients *gradients) {
    return newtonian_flux(viscosity, SCALAR(gas->conduction) * viscosity, gradients);
}

/* The largest share of the lower pressure on a face that one side's stress may be. */
#define LARGEST_FACE_STRESS 0.5

/* What one side of a face may add to its stress. */
KERNEL_FUNCTION real face_stress_bound(State inside, State outer) {
    return SCALAR(LARGEST_FACE_STRESS) *
           real_max(splat(0), real_min(state_pressure(inside), state_pressure(outer)));
}

/* A polynomial that holds a strong shock may have a viscous flux of either sign on its faces, large enough to
 * drain the cold gas beyond. Both elements use the bounded flux, so it stays conservative. */
KERNEL_FUNCTION SurfaceFlux bounded_surface_flux(SurfaceFlux flux, real bound, real theta) {
    const real size =
        real_sqrt(dot(flux.traction, flux.traction) + flux.conduction * flux.conduction / real_abs(theta));
    const real share = choose(size > bound, bound / size, splat(1));
    flux.traction = vector_scale(share, flux.traction);
    flux.conduction *= share;
    return flux;
}
