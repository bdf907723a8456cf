/* The no-slip and modelled walls of a case, and the scales that they set. */
#pragma once

#include "host/device/device.h"

typedef struct {
    bool present;
    bool is_channel;    /* flow that is periodic along the stream, between walls at rest */
    bool is_modelled;   /* a law gives the stress of some wall, and the flow slips there */
    double half_height; /* the length in Re_tau */
} Walls;

/* Collective. All members are zero if the mesh has no no-slip wall, or the flow is inviscid and no wall is
 * modelled. */
Walls walls_find(const Case *settings, const Device *device);

/* How the boundaries lie with respect to a profile along one axis. */
typedef struct {
    bool is_wall[2];    /* the lower and the upper end are wholly no-slip */
    bool has_sides;     /* there are no-slip walls elsewhere */
    bool ends_alike;    /* both have the same constant condition */
    double temperature; /* that all no-slip walls are held at, or NaN */
} ProfileEnds;

/* Collective. The mesh must be layered along `axis`. */
ProfileEnds profile_ends_find(const Case *settings, const Device *device, int axis);

/* Logs a warning if a channel's mean `momentum` is well off the stream, unless it is small beside
 * `fluctuation`, the root mean square of the momentum. */
void walls_warn_of_cross_flow(const FlowAxes *axes, const double momentum[3], double fluctuation);

/* u_tau = sqrt(|tau_w|/rho_w). */
double friction_velocity(const WallMeans *wall);

/* Re_tau = rho_w u_tau h/mu_w, where h is the half height. */
double friction_reynolds(const Gas *gas, const Walls *walls, const WallMeans *wall);

/* Re_tau from the velocity's slope at the wall, h sqrt(Re |du/dy|), which takes rho_w and mu_w for their
 * reference values. */
double friction_reynolds_from_slope(const Gas *gas, const Walls *walls, const WallMeans *wall);

/* c_f = 2 |tau_w|/(rho_b u_b^2). */
double friction_coefficient(const WallMeans *wall, double bulk_density, double bulk_velocity);
