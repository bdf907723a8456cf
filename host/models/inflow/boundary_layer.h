/* The built-in turbulent boundary layer, at zero pressure gradient. */
#pragma once

#include "host/models/inflow/profile.h"

typedef struct {
    double thickness; /* at 99 % of the free stream's speed */
    double re_theta;  /* with the free stream's density and viscosity */
    double re_tau;    /* of that thickness */
    double shape_factor, friction_coefficient, wall_temperature;
} LayerFigures;

/* Fills the curves of `profile`, and `figures`, for the boundary's `thickness` or `re_theta`. `free_stream`
 * is rho, u, v, w and theta. Start from a zeroed profile, and release it with profile_destroy. */
DsemStatus boundary_layer_profile(const BoundarySettings *boundary, const Gas *gas,
                                  const double free_stream[VARIABLES], Profile *profile,
                                  LayerFigures *figures);
