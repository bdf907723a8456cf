/* Loads on boundaries, and their sums. */
#pragma once

#include "kernels/api/exact_sum.h"

/* What the flow does to a point of a boundary, per area and from the numerical fluxes. */
enum {
    LOAD_HEAT_FLUX, /* conducted out of the flow */
    LOAD_PRESSURE,  /* less the reference pressure */
    LOAD_TEMPERATURE,
    LOAD_SHEAR, /* 3: the tangential part of the viscous force */
    SURFACE_LOADS = LOAD_SHEAR + 3,

    LOAD_PRESSURE_FORCE = SURFACE_LOADS,          /* 3 */
    LOAD_VISCOUS_FORCE = LOAD_PRESSURE_FORCE + 3, /* 3 */
    LOAD_MASS_FLUX = LOAD_VISCOUS_FORCE + 3,      /* outward */
    LOAD_AREA,                                    /* per reference area */
    LOAD_VALUES
};

/* Scratch: gradients_scratch. */
typedef struct {
    double *loads; /* [boundary face][LOAD_VALUES][a + n b] */
    int first_slot;
    double reference_pressure;
} BoundaryLoadsArgs;

enum {
    FORCE_PRESSURE,                     /* 3 */
    FORCE_VISCOUS = FORCE_PRESSURE + 3, /* 3 */
    FORCE_MOMENT = FORCE_VISCOUS + 3,   /* 3 */
    FORCE_HEAT_FLOW = FORCE_MOMENT + 3,
    FORCE_MASS_FLOW,
    FORCE_SUMS
};

/* An item is one of the FORCE_SUMS of one boundary face. */
typedef struct {
    const double *loads;
    const double *arms;        /* [boundary face][a + n b][3], from the centre of moments */
    const int32_t *boundaries; /* [boundary face] */
    ExactSum *sums;            /* [boundary][FORCE_SUMS] */
} ForceSumsArgs;

#define FORCES_KERNELS(ELEMENT, ITEM)                                                                        \
    ELEMENT(boundary_loads, BoundaryLoadsArgs)                                                               \
    ITEM(force_sums, ForceSumsArgs)
