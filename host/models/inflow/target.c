#include "host/models/inflow/target.h"

#include <string.h>

#include "host/base/memory.h"
#include "host/base/points.h"
#include "host/models/inflow/boundary_layer.h"
#include "host/models/inflow/keys.h"
#include "host/models/inflow/profile_table.h"
#include "host/models/inflow/reference_time.h"

static DsemStatus create_layer(InflowTarget *target) {
    const Gas *gas = &target->settings->gas.model;
    const BoundarySettings *boundary = target->boundary;
    double free_stream[VARIABLES];
    LayerFigures layer;
    TRY(state_formulas_at(&boundary->header, &boundary->state, gas, (double[3]){0}, target->time,
                          free_stream));
    TRY(boundary_layer_profile(boundary, gas, free_stream, &target->profile, &layer));
    target->descriptions[0] = text_format("boundary layer of thickness %.4g: Re_theta %.0f, Re_tau %.0f, H "
                                          "%.3f, c_f %.3e, wall temperature %.4g",
                                          layer.thickness, layer.re_theta, layer.re_tau, layer.shape_factor,
                                          layer.friction_coefficient, layer.wall_temperature);
    return DSEM_OK;
}

static bool has_velocity(const BoundarySettings *boundary) {
    return boundary->state.of[GIVEN_U] || boundary->state.of[GIVEN_V] || boundary->state.of[GIVEN_W];
}

/* A profile's stresses are multiples of the speed squared, and formulas are not. */
static InflowResponse response_of(const BoundarySettings *boundary) {
    const InflowSettings *inflow = inflow_of(boundary);
    InflowResponse response = {.is_unsteady = state_formulas_variables(&boundary->state) >> FORMULA_TIME & 1,
                               .scales_velocity = inflow->profile != PROFILE_NONE && has_velocity(boundary)};
    response.scales_fluctuations = response.scales_velocity;
    for (int i = 0; i < STRESSES; i++)
        response.scales_fluctuations &= !inflow->stresses[i];
    return response;
}

DsemStatus inflow_target_create(const Case *settings, const BoundarySettings *boundary, const Mesh *mesh,
                                const FlowAxes *axes, InflowTarget *target) {
    MPI_Comm comm = mesh->comm;
    *target = (InflowTarget){
        .settings = settings, .boundary = boundary, .axes = *axes, .response = response_of(boundary)};
    if (target->response.is_unsteady)
        TRY(inflow_reference_time(settings, boundary, mesh, &target->time));
    if (inflow_of(boundary)->profile == PROFILE_BOUNDARY_LAYER)
        TRY(create_layer(target));
    if (inflow_of(boundary)->profile == PROFILE_TABLE)
        TRY(profile_read_table(boundary, false, comm, &target->profile, &target->descriptions[0]));
    if (inflow_of(boundary)->stress_table)
        TRY(profile_read_table(boundary, true, comm, &target->profile, &target->descriptions[1]));
    return DSEM_OK;
}

void inflow_target_destroy(InflowTarget *target) {
    profile_destroy(&target->profile);
    free(target->descriptions[0]);
    free(target->descriptions[1]);
    *target = (InflowTarget){0};
}

void axes_along(const FlowAxes *flow, const double first[3], const double second[3], double axes[3][3]) {
    const double speed = point_norm(first);
    for (int d = 0; d < 3; d++)
        axes[0][d] = speed > 0 ? first[d] / speed : flow->sense * flow->stream[d] + 0.0;
    double across[2][3] = {0};
    across[0][flow->normal] = across[1][3 - flow->along - flow->normal] = 1;
    const double *candidates[] = {second, across[0], across[1]};
    for (int i = 0; i < COUNT_OF(candidates); i++) {
        point_cross(axes[0], candidates[i], axes[2]);
        if (point_norm(axes[2]) > 1e-3 * point_norm(candidates[i]))
            break;
    }
    const double length = point_norm(axes[2]);
    for (int d = 0; d < 3; d++)
        axes[2][d] /= length;
    point_cross(axes[2], axes[0], axes[1]);
}

/* `unit` is the speed that the profile's velocities are multiples of. */
static DsemStatus scale_given_state(const InflowTarget *target, const double position[3], double time,
                                    const Height *height, PointTarget *point, double *unit) {
    const BoundarySettings *boundary = target->boundary;
    const Curve *curves = target->profile.of;
    double *mean = point->mean;
    TRY(state_formulas_at(&boundary->header, &boundary->state, &target->settings->gas.model, position, time,
                          mean));
    memcpy(point->given, mean, sizeof point->given);
    axes_along(&target->axes, mean + VELOCITY, height->gradient, point->axes);
    *unit = point->speed_ratio = 1;
    if (inflow_of(boundary)->profile == PROFILE_NONE)
        return DSEM_OK;
    point->speed_ratio = curve_at(&curves[CURVE_VELOCITY], height->height, 0);
    if (has_velocity(boundary))
        *unit = point_norm(mean + VELOCITY);
    mean[1] = mean[2] = mean[3] = 0;
    for (int axis = 0; axis < 3; axis++) {
        const double speed = *unit * curve_at(&curves[CURVE_VELOCITY + axis], height->height, 0);
        for (int d = 0; d < 3; d++)
            mean[VELOCITY + d] += speed * point->axes[axis][d];
    }
    /* One of the two alone leaves the pressure as given. */
    const double density = curve_at(&curves[CURVE_DENSITY], height->height, 1);
    const double temperature = curve_at(&curves[CURVE_TEMPERATURE], height->height, 1 / density);
    mean[DENSITY] *= curves[CURVE_DENSITY].count ? density : 1 / temperature;
    mean[THETA] *= temperature;
    return DSEM_OK;
}

DsemStatus inflow_mean_at(const InflowTarget *target, const double position[3], double time,
                          const Height *height, PointTarget *point) {
    double unit = 0;
    return scale_given_state(target, position, time, height, point, &unit);
}

static DsemStatus take_stresses(const InflowTarget *target, const double variables[FORMULA_VARIABLES],
                                double height, double unit, PointTarget *point) {
    static const int rows[STRESSES] = {0, 1, 2, 0, 0, 1};
    static const int columns[STRESSES] = {0, 1, 2, 1, 2, 2};
    const InflowSettings *inflow = inflow_of(target->boundary);
    for (int i = 0; i < STRESSES; i++) {
        const Formula *formula = inflow->stresses[i];
        double value = formula ? formula_value(formula, variables)
                               : unit * unit * curve_at(&target->profile.of[CURVE_STRESS + i], height, 0);
        const bool is_variance = i <= STRESS_WW;
        if (!isfinite(value) || (formula && is_variance && value < 0))
            return key_reject(&target->boundary->header, inflow_stress_names[i],
                              "is %g at " POINT_FORMAT ", but must be %s. Mend the formula.", value,
                              POINT_VALUES(variables), is_variance ? "finite, and 0 or more" : "finite");
        value = (is_variance ? fmax(value, 0) : value) * inflow->fluctuations * inflow->fluctuations;
        point->stress[rows[i]][columns[i]] = point->stress[columns[i]][rows[i]] = value;
        point->fluctuates |= value != 0;
    }
    return DSEM_OK;
}

static DsemStatus take_lengths(const InflowTarget *target, const double variables[FORMULA_VARIABLES],
                               double height, PointTarget *point) {
    static const char *const names[3] = {"length_x", "length_y", "length_z"};
    const SectionHeader *header = &target->boundary->header;
    const InflowSettings *inflow = inflow_of(target->boundary);
    for (int axis = 0; axis < 3; axis++) {
        const Formula *formula = inflow->lengths[axis] ? inflow->lengths[axis] : inflow->length;
        const Curve *curve = &target->profile.of[CURVE_LENGTH + axis];
        if (!formula && !curve->count)
            return key_reject(
                header, NULL,
                "the inflow has stresses, but no %s for its eddies. Add `length`, about a fifth of "
                "the shear layer's thickness; or `fluctuations = 0` for the mean alone.",
                names[axis]);
        const double length = formula ? formula_value(formula, variables) : curve_at(curve, height, 0);
        point->lengths[axis] = fmax(length, inflow->least_length);
        if (!isfinite(length) || point->lengths[axis] <= 0)
            return key_reject(header, inflow->lengths[axis] ? names[axis] : "length",
                              "the eddies' length is %g at " POINT_FORMAT
                              ", but must be positive and finite. Mend it, or add `least_length`.",
                              length, POINT_VALUES(variables));
    }
    return DSEM_OK;
}

/* An eddy that carries fluid across the shear brings its mean temperature along with its mean speed, which is
 * the strong Reynolds analogy. Where there is no shear, it cannot have come from farther than its length. */
static DsemStatus take_compression(const InflowTarget *target, const double position[3], const Height *height,
                                   PointTarget *point) {
    const double reach = 1e-5 * point->lengths[1];
    double shear = 0;
    double heating = 0;
    for (int sign = -1; sign <= 1; sign += 2) {
        double beside[3];
        for (int d = 0; d < 3; d++)
            beside[d] = position[d] + sign * reach * point->axes[1][d];
        Height there = *height;
        there.height += sign * reach * point_dot(height->gradient, point->axes[1]);
        PointTarget other;
        TRY(inflow_mean_at(target, beside, target->time, &there, &other));
        shear += sign * point_dot(other.mean + VELOCITY, point->axes[0]) / (2 * reach);
        heating += sign * other.mean[THETA] / (2 * reach * point->mean[THETA]);
    }
    const double least_shear_squared = point->stress[0][0] / pow(2 * point->lengths[0], 2);
    point->compression = shear == 0 ? 0 : -heating * shear / (shear * shear + least_shear_squared);
    return DSEM_OK;
}

DsemStatus inflow_target_at(const InflowTarget *target, const double position[3], const Height *height,
                            PointTarget *point) {
    const double variables[FORMULA_VARIABLES] = {
        position[0], position[1], position[2], [FORMULA_WALL_DISTANCE] = height->wall_distance};
    double unit = 0;
    *point = (PointTarget){0};
    TRY(scale_given_state(target, position, target->time, height, point, &unit));
    TRY(take_stresses(target, variables, height->height, unit, point));
    if (!point->fluctuates)
        return DSEM_OK;
    TRY(take_lengths(target, variables, height->height, point));
    return take_compression(target, position, height, point);
}
