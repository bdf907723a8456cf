#include "host/monitors/averages/walls.h"

#include <math.h>

#include "host/base/log.h"
#include "host/base/memory.h"
#include "host/base/points.h"
#include "host/mesh/geometry/geometry.h"
#include "host/models/wall/keys.h"
#include "host/monitors/averages/keys.h"
#include "host/scheme/exact_reduce.h"

static double side_area(const Device *device, LocalIndex element, int side) {
    const Basis *basis = &device->basis;
    const int n = basis->n;
    const int direction = side / 2;
    SCOPED PointMetrics *at_solution = NEW(PointMetrics, n * n * n);
    SCOPED double *at_flux = NEW(double, 3 * 3 * (n + 1) * n * n);
    geometry_metrics(device->mesh, element, basis, at_solution, at_flux);

    const int along = (int[]){1, n, n * n}[direction];
    double area = 0;
    for (int point = 0; point < n * n; point++) {
        const int index = point % along + along * (side % 2 * n + (n + 1) * (point / along));
        const double *normal = at_flux + (size_t)3 * (direction * (n + 1) * n * n + index);
        area += basis->weights[point % n] * basis->weights[point / n] * point_norm(normal);
    }
    return area;
}

/* False if the condition varies in space or time. */
static bool constant_state(const Case *settings, const BoundarySettings *condition, double *primitives) {
    const double anywhere[FORMULA_VARIABLES] = {0};
    state_formulas_evaluate(&condition->state, &settings->gas.model, anywhere, primitives);
    return !state_formulas_variables(&condition->state);
}

static bool slides_along(const double stream[3], const BoundarySettings *condition) {
    const double anywhere[FORMULA_VARIABLES] = {0};
    for (int axis = 0; axis < 3; axis++) {
        const Formula *speed = condition->state.of[GIVEN_U + axis];
        if (stream[axis] != 0 && speed && (speed->variables || formula_value(speed, anywhere) != 0))
            return true;
    }
    return false;
}

Walls walls_find(const Case *settings, const Device *device) {
    const Mesh *mesh = device->mesh;
    ExactSum sum = {0};
    bool sliding = false;
    bool modelled = false;
    for (int boundary = 0; boundary < mesh->boundary_count; boundary++) {
        if (!boundary_is_no_slip(device->conditions[boundary]->type))
            continue;
        modelled = modelled || device->conditions[boundary]->has_wall_model;
        sliding = sliding || slides_along(device->axes.stream, device->conditions[boundary]);
        for (LocalIndex i = device->boundary_starts[boundary]; i < device->boundary_starts[boundary + 1]; i++)
            exact_add(&sum, side_area(device, device->boundary_faces[i] / SIDES,
                                      device->boundary_faces[i] % SIDES));
    }
    const double area = exact_total(device->comm, sum);
    if (!(area > 0) || (settings->gas.model.inverse_reynolds == 0 && !modelled))
        return (Walls){0};
    const double given = statistics_settings(settings)->half_height;
    return (Walls){.present = true,
                   .is_channel = device->axes.is_periodic && !sliding,
                   .is_modelled = modelled,
                   .half_height = given > 0 ? given : device->volume / area};
}

enum { AT_LOWER_END = 1, AT_UPPER_END = 2, AT_SIDE = 4 };

/* For each boundary, all the places where it has faces. Free them. */
static int *boundary_places(const Device *device, int axis) {
    const Mesh *mesh = device->mesh;
    const double ends[2] = {mesh->lower[axis], mesh->upper[axis]};
    int *places = NEW(int, mesh->boundary_count);
    for (int boundary = 0; boundary < mesh->boundary_count; boundary++) {
        for (LocalIndex i = device->boundary_starts[boundary]; i < device->boundary_starts[boundary + 1];
             i++) {
            const int side = device->boundary_faces[i] % SIDES;
            const double corner = side % 2;
            double point[3];
            geometry_points(mesh, device->boundary_faces[i] / SIDES, 1, &corner, point);
            const bool at_end =
                side / 2 == axis && fabs(point[axis] - ends[side % 2]) < 1e-6 * (ends[1] - ends[0]);
            places[boundary] |= at_end ? AT_LOWER_END << side % 2 : AT_SIDE;
        }
    }
    MPI_Allreduce(MPI_IN_PLACE, places, mesh->boundary_count, MPI_INT, MPI_BOR, device->comm);
    return places;
}

/* Either may be NULL. */
static bool are_same_constant(const Formula *one, const Formula *other) {
    const double anywhere[FORMULA_VARIABLES] = {0};
    if (!one || !other)
        return one == other;
    return !one->variables && !other->variables &&
           formula_value(one, anywhere) == formula_value(other, anywhere);
}

static bool are_same_model(const WallModelSettings *one, const WallModelSettings *other) {
    return one->law == other->law && one->filter_time == other->filter_time &&
           one->von_karman == other->von_karman && one->log_intercept == other->log_intercept &&
           are_same_constant(one->matching_height, other->matching_height) &&
           are_same_constant(one->roughness, other->roughness);
}

static bool are_mirror_images(const Case *settings, const BoundarySettings *one,
                              const BoundarySettings *other, int axis) {
    double states[2][VARIABLES];
    if (one->type != other->type || !are_same_model(wall_model_of(one), wall_model_of(other)) ||
        !constant_state(settings, one, states[0]) || !constant_state(settings, other, states[1]))
        return false;
    for (int i = 0; i < VARIABLES; i++)
        if (states[0][i] != states[1][i])
            return false;
    return states[0][VELOCITY + axis] == 0;
}

static double common_wall_temperature(const Case *settings, const Device *device) {
    double common = NAN;
    for (int boundary = 0; boundary < device->mesh->boundary_count; boundary++) {
        const BoundarySettings *condition = device->conditions[boundary];
        double state[VARIABLES];
        if (!boundary_is_no_slip(condition->type))
            continue;
        if ((boundary_traits(condition->type) & BOUNDARY_INSULATED) ||
            !constant_state(settings, condition, state))
            return NAN;
        const double temperature = state[THETA] * settings->gas.model.temperature_per_theta;
        if (!isnan(common) && temperature != common)
            return NAN;
        common = temperature;
    }
    return common;
}

ProfileEnds profile_ends_find(const Case *settings, const Device *device, int axis) {
    SCOPED int *places = boundary_places(device, axis);
    int with_walls = 0;
    int with_others = 0;
    bool alike = true;
    for (int boundary = 0; boundary < device->mesh->boundary_count; boundary++) {
        const BoundarySettings *condition = device->conditions[boundary];
        *(boundary_is_no_slip(condition->type) ? &with_walls : &with_others) |= places[boundary];
        alike = alike && are_mirror_images(settings, device->conditions[0], condition, axis);
    }
    const int only_walls = with_walls & ~with_others;
    const int bounded = with_walls | with_others;
    return (ProfileEnds){.is_wall = {only_walls & AT_LOWER_END, only_walls & AT_UPPER_END},
                         .has_sides = with_walls & AT_SIDE,
                         .ends_alike = alike && (bounded & AT_LOWER_END) && (bounded & AT_UPPER_END),
                         .temperature = common_wall_temperature(settings, device)};
}

void walls_warn_of_cross_flow(const FlowAxes *axes, const double momentum[3], double fluctuation) {
    const double size = point_norm(momentum);
    if (size > 0.1 * fluctuation && fabs(point_dot(momentum, axes->stream)) < 0.95 * size) {
        SCOPED char *stream = stream_text(axes);
        log_line("warning: Re_tau and c_f are taken along %s, but the gas moves along (%.2f, %.2f, %.2f). "
                 "forcing.direction names the axis to take them along.",
                 stream, momentum[0] / size, momentum[1] / size, momentum[2] / size);
    }
}

double friction_velocity(const WallMeans *wall) {
    return sqrt(fabs(wall->shear) / wall->density);
}

double friction_reynolds(const Gas *gas, const Walls *walls, const WallMeans *wall) {
    return wall->density * friction_velocity(wall) * walls->half_height /
           (wall->viscosity * gas->inverse_reynolds);
}

double friction_reynolds_from_slope(const Gas *gas, const Walls *walls, const WallMeans *wall) {
    return walls->half_height * sqrt(fabs(wall->shear) / wall->viscosity) / gas->inverse_reynolds;
}

double friction_coefficient(const WallMeans *wall, double bulk_density, double bulk_velocity) {
    return 2 * fabs(wall->shear) / (bulk_density * bulk_velocity * bulk_velocity);
}
