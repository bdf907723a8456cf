/* The moments that averages are made of. They carry theta = p/rho for the temperature. */
#pragma once

#include "kernels/api/field.h"
#include "kernels/api/limits.h"

/* A symmetric tensor is stored as xx, yy, zz, xy, yz, xz. */
enum { TENSOR_VALUES = 6 };

SHARED_FUNCTION int tensor_row(int component) {
    return component == TENSOR_VALUES - 1 ? 0 : component % 3;
}

SHARED_FUNCTION int tensor_column(int component) {
    return component < 3 ? component : (component == 3 ? 1 : 2);
}

SHARED_FUNCTION int tensor_component(int row, int column) {
    if (row == column)
        return row;
    return row + column == 1 ? 3 : (row + column == 3 ? 4 : 5);
}

/* What averages are made of. The order is part of the checkpoint format. */
enum {
    MOMENT_WEIGHT,
    MOMENT_DENSITY,
    MOMENT_MOMENTUM, /* 3 */
    MOMENT_PRESSURE = MOMENT_MOMENTUM + 3,
    MOMENT_MOMENTUM_FLUX, /* a tensor: rho u u */
    MOMENT_DENSITY_SQUARED = MOMENT_MOMENTUM_FLUX + TENSOR_VALUES,
    MOMENT_PRESSURE_SQUARED,
    MOMENT_PRESSURE_THETA,
    MOMENT_PRESSURE_VELOCITY, /* 3 */
    STATE_MOMENTS = MOMENT_PRESSURE_VELOCITY + 3,

    /* Profiles add these. Shear acts along the stream on planes across the profile's axis. */
    MOMENT_VELOCITY = STATE_MOMENTS, /* 3 */
    MOMENT_THETA = MOMENT_VELOCITY + 3,
    MOMENT_VISCOSITY,
    MOMENT_EDDY_VISCOSITY,
    MOMENT_DISSIPATION,
    MOMENT_MODELLED_DISSIPATION,
    MOMENT_SHEAR_RATE, /* from here on, they change sign in a mirror */
    MOMENT_VISCOUS_SHEAR,
    MOMENT_MODELLED_SHEAR,
    MOMENT_VISCOUS_HEAT,
    MOMENT_MODELLED_HEAT,
    PROFILE_MOMENTS
};

enum { ALL_AXES = 7 };

/* Adds `weight` times the volume of each point times its moments, summed along the averaged directions. */
typedef struct {
    Field sums;       /* wide; its points run along the other directions, the lowest fastest */
    int averaged;     /* bit d: along direction d */
    int normal;       /* profile_moments: the direction that is left */
    double stream[3]; /* profile_moments: the unit vector, across `normal`, that the shear acts along */
    double weight;
} MomentsArgs;

#define AVERAGES_KERNELS(ELEMENT, ITEM) ELEMENT(state_moments, MomentsArgs)
