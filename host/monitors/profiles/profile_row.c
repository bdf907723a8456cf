#include "host/monitors/profiles/profile_row.h"

#include <math.h>

#include "host/base/points.h"
#include "host/monitors/averages/mean_flow.h"
#include "host/monitors/averages/moments.h"

static double heat_capacity(const Gas *gas) {
    return gas->heat_capacity / gas->temperature_per_theta;
}

ProfileRow profile_row_of(const Gas *gas, const Channel *channel, const double *sums) {
    const int normal = channel->layers.axis;
    double favre[MEAN_VALUES];
    double plain[PROFILE_MOMENTS];
    moments_to_means(gas, sums, favre);
    for (int moment = 0; moment < PROFILE_MOMENTS; moment++)
        plain[moment] = sums[moment] / sums[MOMENT_WEIGHT];
    const double *stress = favre + MEAN_STRESS;
    const double *temperature_flux = favre + MEAN_TEMPERATURE_FLUX;
    const double density = favre[MEAN_DENSITY];
    double turbulent_shear = 0;
    for (int axis = 0; axis < 3; axis++)
        turbulent_shear -= density * channel->stream[axis] * stress[tensor_component(axis, normal)];
    return (ProfileRow){.rho = density,
                        .u = favre[MEAN_VELOCITY],
                        .v = favre[MEAN_VELOCITY + 1],
                        .w = favre[MEAN_VELOCITY + 2],
                        .p = favre[MEAN_PRESSURE],
                        .temperature = favre[MEAN_TEMPERATURE],
                        .uu = stress[0],
                        .vv = stress[1],
                        .ww = stress[2],
                        .uv = stress[tensor_component(0, 1)],
                        .vw = stress[tensor_component(1, 2)],
                        .uw = stress[tensor_component(0, 2)],
                        .u_rms = sqrt(stress[0]),
                        .v_rms = sqrt(stress[1]),
                        .w_rms = sqrt(stress[2]),
                        .rho_rms = favre[MEAN_DENSITY_RMS],
                        .p_rms = favre[MEAN_PRESSURE_RMS],
                        .temperature_rms = favre[MEAN_TEMPERATURE_RMS],
                        .ut = temperature_flux[0],
                        .vt = temperature_flux[1],
                        .wt = temperature_flux[2],
                        .u_plain = plain[MOMENT_VELOCITY],
                        .v_plain = plain[MOMENT_VELOCITY + 1],
                        .w_plain = plain[MOMENT_VELOCITY + 2],
                        .temperature_plain = plain[MOMENT_THETA] * gas->temperature_per_theta,
                        .viscosity = plain[MOMENT_VISCOSITY] / gas->inverse_reynolds,
                        .eddy_viscosity = plain[MOMENT_EDDY_VISCOSITY] / gas->inverse_reynolds,
                        .nu_t = plain[MOMENT_EDDY_VISCOSITY] / density,
                        .shear_rate = plain[MOMENT_SHEAR_RATE],
                        .viscous_shear = plain[MOMENT_VISCOUS_SHEAR],
                        .modelled_shear = plain[MOMENT_MODELLED_SHEAR],
                        .turbulent_shear = turbulent_shear,
                        .total_shear =
                            plain[MOMENT_VISCOUS_SHEAR] + plain[MOMENT_MODELLED_SHEAR] + turbulent_shear,
                        .viscous_heat_flux = plain[MOMENT_VISCOUS_HEAT],
                        .modelled_heat_flux = plain[MOMENT_MODELLED_HEAT],
                        .turbulent_heat_flux = heat_capacity(gas) * density * temperature_flux[normal],
                        .dissipation = plain[MOMENT_DISSIPATION],
                        .modelled_dissipation = plain[MOMENT_MODELLED_DISSIPATION]};
}

double profile_row_speed(const Channel *channel, const ProfileRow *row) {
    return point_dot(channel->stream, (double[]){row->u, row->v, row->w});
}

static double stress_between(const ProfileRow *row, const double first[3], const double second[3]) {
    const double stress[3][3] = {
        {row->uu, row->uv, row->uw}, {row->uv, row->vv, row->vw}, {row->uw, row->vw, row->ww}};
    return point_dot(first, (double[]){point_dot(stress[0], second), point_dot(stress[1], second),
                                       point_dot(stress[2], second)});
}

void profile_row_add_wall_units(const Gas *gas, const Channel *channel, const WallMeans *wall,
                                double distance, const ProfileRow *nearer, ProfileRow *row) {
    const double u_tau = friction_velocity(wall);
    const double shear = fabs(wall->shear);
    row->wall_distance = distance;
    row->y_plus = distance * wall->density * u_tau / (wall->viscosity * gas->inverse_reynolds);
    row->y_star = distance * sqrt(row->rho * shear) / (row->viscosity * gas->inverse_reynolds);
    row->u_plus = profile_row_speed(channel, row) / u_tau;

    double normal[3] = {0};
    double span[3];
    normal[channel->layers.axis] = 1;
    point_cross(channel->stream, normal, span);
    const double uu = fmax(0, stress_between(row, channel->stream, channel->stream));
    const double vv = stress_between(row, normal, normal);
    const double ww = fmax(0, stress_between(row, span, span));
    row->uu_plus = uu / (u_tau * u_tau);
    row->vv_plus = vv / (u_tau * u_tau);
    row->ww_plus = ww / (u_tau * u_tau);
    row->uv_plus = stress_between(row, channel->stream, normal) / (u_tau * u_tau);
    row->u_rms_plus = sqrt(uu) / u_tau;
    row->v_rms_plus = sqrt(vv) / u_tau;
    row->w_rms_plus = sqrt(ww) / u_tau;
    row->p_rms_plus = row->p_rms / shear;
    row->viscous_shear_plus = row->viscous_shear / shear;
    row->modelled_shear_plus = row->modelled_shear / shear;
    row->turbulent_shear_plus = row->turbulent_shear / shear;
    row->total_shear_plus = row->total_shear / shear;
    row->temperature_plus = (row->temperature - channel->ends.temperature) * wall->density *
                            heat_capacity(gas) * u_tau / wall->heat_flux;

    const ProfileRow at_wall = {.rho = wall->density};
    const ProfileRow *from = nearer ? nearer : &at_wall;
    const double mean_root = (sqrt(from->rho / wall->density) + sqrt(row->rho / wall->density)) / 2;
    row->u_van_driest_plus = from->u_van_driest_plus + mean_root * (row->u_plus - from->u_plus);
}
