/* Smagorinsky's model with coefficients from Germano's identity: Germano et al. (1991), Moin et al. (1991),
 * Lilly (1992). ../dynamic_procedure.h does the filtering. */
#pragma once

#include "kernels/models/les/closures/point.h"

KERNEL_FUNCTION real closure_dynamic(const ClosurePoint *point) {
    return strain_rate(point->gradients);
}

/* A term of the identity: a symmetric tensor with no trace, as xx, yy, xy, yz and zx; then a heat flux. That
 * is one row less to filter than a SubgridFlux. */
enum { TRACELESS_SHEAR = 2, TRACELESS_HEAT = TRACELESS_SHEAR + 3, TRACELESS_VALUES = TRACELESS_HEAT + 3 };

typedef struct {
    real at[TRACELESS_VALUES];
} TracelessFlux;

KERNEL_FUNCTION TracelessFlux traceless_load(const real *first, int step) {
    TracelessFlux term;
    UNROLLED (v, TRACELESS_VALUES)
        term.at[v] = first[v * step];
    return term;
}

KERNEL_FUNCTION void traceless_store(real *first, int step, TracelessFlux term) {
    UNROLLED (v, TRACELESS_VALUES)
        first[v * step] = term.at[v];
}

/* rho u u and rho u theta */
KERNEL_FUNCTION TracelessFlux traceless_transport(State state) {
    const Vector momentum = vector_scale(state.density, state.velocity);
    const real mean = SCALAR(1.0 / 3) * dot(momentum, state.velocity);
    TracelessFlux term;
    UNROLLED (i, TRACELESS_SHEAR)
        term.at[i] = momentum.at[i] * state.velocity.at[i] - mean;
    UNROLLED (i, 3) {
        term.at[TRACELESS_SHEAR + i] = momentum.at[i] * state.velocity.at[(i + 1) % 3];
        term.at[TRACELESS_HEAT + i] = momentum.at[i] * state.theta;
    }
    return term;
}

/* 2 rho |S| Sd and rho |S| grad theta */
KERNEL_FUNCTION TracelessFlux traceless_model(real density, const Gradients *gradients) {
    const real factor = density * strain_rate(gradients);
    const ViscousFlux flux = newtonian_flux(factor, factor, gradients);
    TracelessFlux term;
    UNROLLED (i, TRACELESS_SHEAR)
        term.at[i] = flux.stress[i].at[i];
    UNROLLED (i, 3) {
        term.at[TRACELESS_SHEAR + i] = flux.stress[i].at[(i + 1) % 3];
        term.at[TRACELESS_HEAT + i] = flux.conduction.at[i];
    }
    return term;
}

/* Half of A:B */
KERNEL_FUNCTION real traceless_stress_product(const TracelessFlux *left, const TracelessFlux *right) {
    const real *a = left->at;
    const real *b = right->at;
    real sum = SCALAR(0.5) * (a[0] * b[0] + a[1] * b[1] + (a[0] + a[1]) * (b[0] + b[1]));
    UNROLLED (i, 3)
        sum += a[TRACELESS_SHEAR + i] * b[TRACELESS_SHEAR + i];
    return sum;
}

KERNEL_FUNCTION real traceless_heat_product(const TracelessFlux *left, const TracelessFlux *right) {
    real sum = splat(0);
    UNROLLED (i, 3)
        sum += left->at[TRACELESS_HEAT + i] * right->at[TRACELESS_HEAT + i];
    return sum;
}

/* Lilly's least squares, clipped. */
KERNEL_FUNCTION real lilly_coefficient(real cross_product, real model_squared, real limit) {
    return real_min(real_max(cross_product / (model_squared + CLOSURE_TINY), splat(0)), limit);
}
