#include "host/device/point_fields.h"

#include "host/base/memory.h"
#include "host/mesh/distance/wall_distance.h"
#include "host/mesh/geometry/geometry.h"

typedef struct {
    const Device *device;
    const Field *field;
    PointFunction function;
    const void *context;
    const double *wall_distances;
} PointFiller;

static DsemStatus fill_points(const void *context, LocalIndex element, double *values) {
    const PointFiller *filler = context;
    const size_t points = filler->field->points;
    SCOPED double *positions = NEW(double, 3 * points);
    SCOPED double *at_point = NEW(double, filler->field->variables);
    geometry_solution_points(filler->device->mesh, element, &filler->device->basis, positions);
    for (size_t point = 0; point < points; point++) {
        double variables[FORMULA_VARIABLES] = {0};
        memcpy(variables + FORMULA_X, positions + 3 * point, sizeof(double[3]));
        if (filler->wall_distances)
            variables[FORMULA_WALL_DISTANCE] = filler->wall_distances[element * points + point];
        TRY(filler->function(filler->context, variables, at_point));
        for (int v = 0; v < filler->field->variables; v++)
            values[v * points + point] = at_point[v];
    }
    return DSEM_OK;
}

DsemStatus point_field_create(Device *device, int variables, bool is_wide, PointFunction function,
                              const void *context, const double *wall_distances, Field *field) {
    TRY(field_create(device, variables, device->state.points, is_wide, field));
    return field_fill(device, field, fill_points,
                      &(PointFiller){device, field, function, context, wall_distances});
}

bool device_has_no_slip_wall(const Device *device) {
    bool found = false;
    for (int boundary = 0; boundary < device->mesh->boundary_count; boundary++)
        found |= boundary_is_no_slip(device->conditions[boundary]->type);
    return found;
}

double *wall_distances_of(const Device *device) {
    const Mesh *mesh = device->mesh;
    const size_t points = device->state.points;
    SCOPED bool *is_wall = NEW(bool, mesh->boundary_count);
    for (int boundary = 0; boundary < mesh->boundary_count; boundary++)
        is_wall[boundary] = boundary_is_no_slip(device->conditions[boundary]->type);
    SCOPED double *positions = NEW(double, 3 * points * mesh->count);
    for (LocalIndex element = 0; element < mesh->count; element++)
        geometry_solution_points(mesh, element, &device->basis, positions + 3 * points * element);
    double *distances = NEW(double, points * mesh->count);
    wall_distance(mesh, is_wall, points * mesh->count, positions, distances);
    return distances;
}

DsemStatus device_formulas_of(Device *device, Formula *const *formulas, int count, DeviceFormula *copies) {
    for (int i = 0; i < count; i++) {
        const void *program = NULL;
        if (formulas[i])
            TRY(device_copy_of(device, formulas[i]->program, formulas[i]->length * sizeof(FormulaInstruction),
                               &program));
        copies[i] = (DeviceFormula){program, formulas[i] ? formulas[i]->length : 0};
    }
    return DSEM_OK;
}

size_t point_field_bytes(int order, PartitionSize part, size_t bytes_per_point) {
    enum { STRIDE_SLACK = 7 };
    const size_t n = (size_t)order + 1;
    return part.elements * (n * n * n + STRIDE_SLACK) * bytes_per_point;
}
