/* The volume integrals of history.csv. */
#pragma once

#include "kernels/api/exact_sum.h"
#include "kernels/api/limits.h"

/* Volume integrals. An excess is taken over the value at rho = T = 1, so that small fluctuations survive
 * squaring. */
enum {
    INTEGRAL_CONSERVED,
    INTEGRAL_KINETIC_ENERGY = INTEGRAL_CONSERVED + VARIABLES,
    INTEGRAL_ENSTROPHY,
    INTEGRAL_DISSIPATION,
    INTEGRAL_MODELLED_DISSIPATION,
    INTEGRAL_PRESSURE_DILATATION,
    INTEGRAL_VISCOSITY,
    INTEGRAL_SOLENOIDAL_DISSIPATION,
    INTEGRAL_DILATATIONAL_DISSIPATION,
    INTEGRAL_TROUBLED_ELEMENTS,                    /* a count */
    INTEGRAL_EXCESS,                               /* 3: of rho, p and theta */
    INTEGRAL_EXCESS_SQUARED = INTEGRAL_EXCESS + 3, /* 3 */
    INTEGRAL_VOLUME = INTEGRAL_EXCESS_SQUARED + 3,
    INTEGRALS
};

typedef struct {
    Totals totals;
    double reference_theta;
} IntegralsArgs;

#define HISTORY_KERNELS(ELEMENT, ITEM) ELEMENT(integrals, IntegralsArgs)
