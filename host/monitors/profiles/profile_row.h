/* One row of profiles.csv. */
#pragma once

#include "host/monitors/averages/channel.h"

/* What a column or a summary member needs of the case. */
enum {
    NEEDS_NOTHING = 0,
    NEEDS_VISCOSITY = 1,
    NEEDS_WALLS = 2,
    NEEDS_CHANNEL = 4,
    NEEDS_WALL_UNITS = 8,
    NEEDS_WALL_TEMPERATURE = 16,
    NEEDS_CENTRELINE = 32,
    NEEDS_RESOLVED_WALLS = 64,
    NEEDS_MODELLED_WALLS = 128
};

#define PROFILE_COLUMNS(X)                                                                                   \
    X(rho, NEEDS_NOTHING)                                                                                    \
    X(u, NEEDS_NOTHING)                                                                                      \
    X(v, NEEDS_NOTHING)                                                                                      \
    X(w, NEEDS_NOTHING)                                                                                      \
    X(p, NEEDS_NOTHING)                                                                                      \
    X(temperature, NEEDS_NOTHING)                                                                            \
    X(uu, NEEDS_NOTHING)                                                                                     \
    X(vv, NEEDS_NOTHING)                                                                                     \
    X(ww, NEEDS_NOTHING)                                                                                     \
    X(uv, NEEDS_NOTHING)                                                                                     \
    X(vw, NEEDS_NOTHING)                                                                                     \
    X(uw, NEEDS_NOTHING)                                                                                     \
    X(u_rms, NEEDS_NOTHING)                                                                                  \
    X(v_rms, NEEDS_NOTHING)                                                                                  \
    X(w_rms, NEEDS_NOTHING)                                                                                  \
    X(rho_rms, NEEDS_NOTHING)                                                                                \
    X(p_rms, NEEDS_NOTHING)                                                                                  \
    X(temperature_rms, NEEDS_NOTHING)                                                                        \
    X(ut, NEEDS_NOTHING)                                                                                     \
    X(vt, NEEDS_NOTHING)                                                                                     \
    X(wt, NEEDS_NOTHING)                                                                                     \
    X(u_plain, NEEDS_NOTHING)                                                                                \
    X(v_plain, NEEDS_NOTHING)                                                                                \
    X(w_plain, NEEDS_NOTHING)                                                                                \
    X(temperature_plain, NEEDS_NOTHING)                                                                      \
    X(viscosity, NEEDS_VISCOSITY)                                                                            \
    X(eddy_viscosity, NEEDS_VISCOSITY)                                                                       \
    X(shear_rate, NEEDS_NOTHING)                                                                             \
    X(viscous_shear, NEEDS_NOTHING)                                                                          \
    X(modelled_shear, NEEDS_NOTHING)                                                                         \
    X(turbulent_shear, NEEDS_NOTHING)                                                                        \
    X(total_shear, NEEDS_NOTHING)                                                                            \
    X(viscous_heat_flux, NEEDS_NOTHING)                                                                      \
    X(modelled_heat_flux, NEEDS_NOTHING)                                                                     \
    X(turbulent_heat_flux, NEEDS_NOTHING)                                                                    \
    X(dissipation, NEEDS_NOTHING)                                                                            \
    X(modelled_dissipation, NEEDS_NOTHING)                                                                   \
    X(y_plus, NEEDS_WALL_UNITS | NEEDS_VISCOSITY)                                                            \
    X(y_star, NEEDS_WALL_UNITS | NEEDS_VISCOSITY)                                                            \
    X(u_plus, NEEDS_WALL_UNITS)                                                                              \
    X(u_van_driest_plus, NEEDS_WALL_UNITS)                                                                   \
    X(uu_plus, NEEDS_WALL_UNITS)                                                                             \
    X(vv_plus, NEEDS_WALL_UNITS)                                                                             \
    X(ww_plus, NEEDS_WALL_UNITS)                                                                             \
    X(uv_plus, NEEDS_WALL_UNITS)                                                                             \
    X(u_rms_plus, NEEDS_WALL_UNITS)                                                                          \
    X(v_rms_plus, NEEDS_WALL_UNITS)                                                                          \
    X(w_rms_plus, NEEDS_WALL_UNITS)                                                                          \
    X(p_rms_plus, NEEDS_WALL_UNITS)                                                                          \
    X(viscous_shear_plus, NEEDS_WALL_UNITS)                                                                  \
    X(modelled_shear_plus, NEEDS_WALL_UNITS)                                                                 \
    X(turbulent_shear_plus, NEEDS_WALL_UNITS)                                                                \
    X(total_shear_plus, NEEDS_WALL_UNITS)                                                                    \
    X(temperature_plus, NEEDS_WALL_UNITS | NEEDS_WALL_TEMPERATURE)                                           \
    X(nu_t, NEEDS_NOTHING)                                                                                   \
    X(wall_distance, NEEDS_WALL_UNITS)                                                                       \
    X(phi, NEEDS_WALL_UNITS)

#define PROFILE_MEMBER(name, needs) double name;
typedef struct {
    PROFILE_COLUMNS(PROFILE_MEMBER)
} ProfileRow;
#undef PROFILE_MEMBER

/* The row for the sums[PROFILE_MOMENTS] of one station, without wall units. */
ProfileRow profile_row_of(const Gas *gas, const Channel *channel, const double *sums);

/* The row's mean velocity along the stream. */
double profile_row_speed(const Channel *channel, const ProfileRow *row);

/* Fills the row's columns in wall units, but for phi, at `distance` from the wall. In those, u, v and w are
 * along the stream, the wall normal and the span. `nearer` is the row before this one on the way from the
 * wall, or NULL; Van Driest's integral goes on from it. */
void profile_row_add_wall_units(const Gas *gas, const Channel *channel, const WallMeans *wall,
                                double distance, const ProfileRow *nearer, ProfileRow *row);
