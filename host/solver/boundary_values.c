#include "host/solver/boundary_values.h"

#include "host/base/memory.h"
#include "host/device/point_fields.h"
#include "host/mesh/geometry/geometry.h"

/* [face][a + n b][3], for this rank's faces of one boundary. Free it. */
static double *boundary_points(const Device *device, int boundary, size_t *count) {
    const LocalIndex first = device->boundary_starts[boundary];
    const size_t faces = device->boundary_starts[boundary + 1] - first;
    const size_t face_points = (size_t)device->domain.n * device->domain.n;
    double *points = NEW(double, 3 * faces * face_points);
    for (size_t i = 0; i < faces; i++) {
        const LocalIndex face = device->boundary_faces[first + i];
        geometry_face_points(device->mesh, face / SIDES, face % SIDES, &device->basis,
                             points + 3 * i * face_points);
    }
    *count = faces * face_points;
    return points;
}

DsemStatus boundary_values_check(const Device *device, double time) {
    for (int boundary = 0; boundary < device->mesh->boundary_count; boundary++) {
        const BoundarySettings *condition = device->conditions[boundary];
        size_t count = 0;
        SCOPED double *points = boundary_points(device, boundary, &count);
        double primitives[VARIABLES];
        for (size_t i = 0; i < count; i++)
            TRY(state_formulas_at(&condition->header, &condition->state, &device->domain.gas, points + 3 * i,
                                  time, primitives));
    }
    return DSEM_OK;
}

static DsemStatus create_boundary(Device *device, int boundary, BoundaryValues *given) {
    const BoundarySettings *condition = device->conditions[boundary];
    const LocalIndex first = device->boundary_starts[boundary];
    size_t count = 0;
    SCOPED double *points = boundary_points(device, boundary, &count);
    if (count == 0)
        return DSEM_OK;
    UnsteadyBoundary values = {.args.first_slot = device->first_boundary_slot + first,
                               .point_count = (int64_t)count};
    const void *copy = NULL;
    TRY(device_copy_of(device, points, count * sizeof(double[3]), &copy));
    values.args.points = copy;
    TRY(device_formulas_of(device, condition->state.of, GIVEN_VALUES, values.args.formulas));
    if (!(state_formulas_variables(&condition->state) >> FORMULA_TIME & 1))
        return device_launch_items(device, KERNEL_boundary_values, &values.args, values.point_count);
    given->boundaries[given->boundary_count++] = values;
    return DSEM_OK;
}

DsemStatus boundary_values_create(Device *device, BoundaryValues *given) {
    given->boundaries = NEW(UnsteadyBoundary, device->mesh->boundary_count);
    for (int boundary = 0; boundary < device->mesh->boundary_count; boundary++)
        TRY(create_boundary(device, boundary, given));
    return DSEM_OK;
}

DsemStatus boundary_values_update(const BoundaryValues *given, Device *device, double stage_time) {
    for (int i = 0; i < given->boundary_count; i++) {
        BoundaryValuesArgs args = given->boundaries[i].args;
        args.stage_time = stage_time;
        TRY(device_launch_items(device, KERNEL_boundary_values, &args, given->boundaries[i].point_count));
    }
    return DSEM_OK;
}
