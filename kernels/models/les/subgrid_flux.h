/* A modelled flux in the compact form that is frozen for a step. */
#pragma once

#include "kernels/models/les/closures/point.h"
#include "kernels/models/les/multiscale/arguments.h"

typedef struct {
    real at[SUBGRID_FLUXES];
} SubgridFlux;

KERNEL_FUNCTION SubgridFlux subgrid_load(const real *first, int step) {
    SubgridFlux subgrid;
    UNROLLED (v, SUBGRID_FLUXES)
        subgrid.at[v] = first[v * step];
    return subgrid;
}

KERNEL_FUNCTION void subgrid_store(real *first, int step, SubgridFlux subgrid) {
    UNROLLED (v, SUBGRID_FLUXES)
        first[v * step] = subgrid.at[v];
}

/* 2 Sd and grad theta */
KERNEL_FUNCTION SubgridFlux subgrid_of_gradients(const Gradients *gradients) {
    const ViscousFlux flux = newtonian_flux(splat(1), splat(1), gradients);
    SubgridFlux subgrid;
    UNROLLED (i, 3) {
        subgrid.at[i] = flux.stress[i].at[i];
        subgrid.at[SUBGRID_SHEAR + i] = flux.stress[i].at[(i + 1) % 3];
        subgrid.at[SUBGRID_CONDUCTION + i] = flux.conduction.at[i];
    }
    return subgrid;
}

/* Half of A:B, of the two stresses. */
KERNEL_FUNCTION real subgrid_stress_product(const SubgridFlux *left, const SubgridFlux *right) {
    real sum = splat(0);
    UNROLLED (i, 3)
        sum += SCALAR(0.5) * left->at[i] * right->at[i] +
               left->at[SUBGRID_SHEAR + i] * right->at[SUBGRID_SHEAR + i];
    return sum;
}

KERNEL_FUNCTION real subgrid_conduction_product(const SubgridFlux *left, const SubgridFlux *right) {
    real sum = splat(0);
    UNROLLED (i, 3)
        sum += left->at[SUBGRID_CONDUCTION + i] * right->at[SUBGRID_CONDUCTION + i];
    return sum;
}
