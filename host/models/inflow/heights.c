/* The profile's coordinate at a set of points, and the direction in which it grows. */
#include "host/base/memory.h"
#include "host/base/points.h"
#include "host/mesh/boundary_names.h"
#include "host/mesh/distance/wall_distance.h"
#include "host/models/inflow/keys.h"
#include "host/models/inflow/target.h"

static bool uses_distance(const Formula *formula) {
    return formula && (formula->variables >> FORMULA_WALL_DISTANCE & 1);
}

static bool height_uses_distance(const InflowSettings *inflow) {
    return inflow->height ? uses_distance(inflow->height) : inflow->profile == PROFILE_BOUNDARY_LAYER;
}

static bool turbulence_uses_distance(const InflowSettings *inflow) {
    bool is_used = uses_distance(inflow->length);
    for (int i = 0; i < STRESSES; i++)
        is_used |= uses_distance(inflow->stresses[i]) || uses_distance(inflow->lengths[i % 3]);
    return is_used;
}

static double height_at(const InflowTarget *target, const double position[3], double distance) {
    const InflowSettings *inflow = inflow_of(target->boundary);
    const double variables[FORMULA_VARIABLES] = {position[0], position[1],
                                                 position[2], [FORMULA_WALL_DISTANCE] = distance};
    if (inflow->height)
        return formula_value(inflow->height, variables);
    return inflow->profile == PROFILE_BOUNDARY_LAYER ? distance : position[target->axes.normal];
}

static DsemStatus find_walls(const InflowTarget *target, const Mesh *mesh, bool *is_wall) {
    SCOPED const BoundarySettings **conditions = NEW(const BoundarySettings *, mesh->boundary_count);
    TRY(mesh_conditions(target->settings, mesh, conditions));
    bool found = false;
    for (int boundary = 0; boundary < mesh->boundary_count; boundary++)
        found |= is_wall[boundary] = boundary_is_no_slip(conditions[boundary]->type);
    if (found)
        return DSEM_OK;
    return key_reject(
        &target->boundary->header, "height",
        "the inflow uses the wall distance, but the case has no no-slip wall. Write its formulas "
        "without d, as in `height = y`.");
}

/* By central differences, which must not reach through a wall. `is_wall` is NULL if the height ignores walls.
 */
static void add_gradients(const InflowTarget *target, const Mesh *mesh, const bool *is_wall, size_t count,
                          const double *positions, Height *heights) {
    const double longest_reach = 1e-7 * point_distance(mesh->lower, mesh->upper);
    SCOPED double *beside = NEW(double, 3 * count);
    SCOPED double *distances = NEW(double, count);
    SCOPED double *reaches = NEW(double, count);
    for (size_t i = 0; i < count; i++)
        reaches[i] = is_wall ? fmin(100 * longest_reach, heights[i].wall_distance / 2) : longest_reach;
    for (int side = 0; side < SIDES; side++) {
        const int sign = side % 2 ? 1 : -1;
        for (size_t i = 0; i < 3 * count; i++)
            beside[i] = positions[i] + ((int)(i % 3) == side / 2 ? sign * reaches[i / 3] : 0);
        if (is_wall)
            wall_distance(mesh, is_wall, count, beside, distances);
        for (size_t i = 0; i < count; i++) {
            const double slope =
                (height_at(target, beside + 3 * i, distances[i]) - heights[i].height) / (2 * reaches[i]);
            heights[i].gradient[side / 2] += isfinite(slope) ? sign * slope : 0;
        }
    }
}

DsemStatus inflow_heights(const InflowTarget *target, const Mesh *mesh, bool is_for_mean, size_t count,
                          const double *positions, Height *heights) {
    const InflowSettings *inflow = inflow_of(target->boundary);
    SCOPED bool *is_wall = NEW(bool, mesh->boundary_count);
    SCOPED double *distances = NEW(double, count);
    if (height_uses_distance(inflow) || (!is_for_mean && turbulence_uses_distance(inflow))) {
        TRY(find_walls(target, mesh, is_wall));
        wall_distance(mesh, is_wall, count, positions, distances);
    }
    DsemStatus status = DSEM_OK;
    for (size_t i = 0; i < count && status == DSEM_OK; i++) {
        heights[i] = (Height){height_at(target, positions + 3 * i, distances[i]), {0}, distances[i]};
        if (isnan(heights[i].height))
            status = key_reject(&target->boundary->header, "height",
                                "is not a number at " POINT_FORMAT ". Mend the formula.",
                                POINT_VALUES(positions + 3 * i));
    }
    TRY_ALL(mesh->comm, status);
    const Curve *velocity = target->profile.of + CURVE_VELOCITY;
    if (!is_for_mean || velocity[1].count || velocity[2].count)
        add_gradients(target, mesh, height_uses_distance(inflow) ? is_wall : NULL, count, positions, heights);
    return DSEM_OK;
}
