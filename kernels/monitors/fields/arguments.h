/* The variables of field files, and mean loads on walls. */
#pragma once

#include "kernels/api/field.h"
#include "kernels/api/scratch.h"
#include "kernels/monitors/forces/arguments.h"

/* What a field file can hold: constant, name and components. */
#define FIELD_VARIABLES(X)                                                                                   \
    X(FIELD_DENSITY, density, 1)                                                                             \
    X(FIELD_VELOCITY, velocity, 3)                                                                           \
    X(FIELD_PRESSURE, pressure, 1)                                                                           \
    X(FIELD_TEMPERATURE, temperature, 1)                                                                     \
    X(FIELD_MACH, mach, 1)                                                                                   \
    X(FIELD_VORTICITY, vorticity, 3)                                                                         \
    X(FIELD_Q_CRITERION, q_criterion, 1)                                                                     \
    X(FIELD_DIVERGENCE, divergence, 1)                                                                       \
    X(FIELD_EDDY_VISCOSITY, eddy_viscosity, 1)                                                               \
    X(FIELD_SHOCK_VISCOSITY, shock_viscosity, 1)                                                             \
    X(FIELD_BLEND, blend, 1)                                                                                 \
    X(FIELD_SHEAR_REYNOLDS, shear_reynolds, 1)

#define FIELD_CONSTANT(constant, name, components) constant,
typedef enum { FIELD_VARIABLES(FIELD_CONSTANT) FIELD_VARIABLE_COUNT } FieldVariable;
#undef FIELD_CONSTANT

SHARED_FUNCTION bool field_needs_gradients(FieldVariable variable) {
    return variable >= FIELD_VORTICITY && variable <= FIELD_EDDY_VISCOSITY;
}

SHARED_FUNCTION int field_values_scratch(int n, int stride) {
    const int for_shear = 12 * stride;
    return for_shear > gradients_scratch(n) ? for_shear : gradients_scratch(n);
}

/* One component at the solution points. Scratch: field_values_scratch. */
typedef struct {
    FieldVariable variable;
    int component;
    Field values;
    const void *slope; /* the folded n by n derivative, for FIELD_SHEAR_REYNOLDS */
} FieldValuesArgs;

/* An item is one of `sums`. */
typedef struct {
    const double *loads;
    double *sums; /* [boundary face][SURFACE_LOADS][a + n b] */
    double weight;
} LoadSampleArgs;

#define FIELDS_KERNELS(ELEMENT, ITEM)                                                                        \
    ELEMENT(field_values, FieldValuesArgs)                                                                   \
    ITEM(load_sample, LoadSampleArgs)
