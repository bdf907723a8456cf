#include "host/models/inflow/inlet.h"

#include <string.h>

#include "host/base/memory.h"
#include "host/base/points.h"
#include "host/mesh/geometry/geometry.h"

/* `entry` counts through device->boundary_faces. */
static void describe_face(const Device *device, LocalIndex entry, double *positions, InletPoint *points) {
    const Basis *basis = &device->basis;
    const int n = basis->n;
    const LocalIndex element = device->boundary_faces[entry] / SIDES;
    const int side = device->boundary_faces[entry] % SIDES;
    double metrics[MAX_N * MAX_N][3];
    geometry_face_points(device->mesh, element, side, basis, positions);
    geometry_face_metrics(device->mesh, element, side, basis, metrics);
    for (int i = 0; i < n * n; i++) {
        const double *metric = metrics[i];
        const double area = point_norm(metric);
        for (int d = 0; d < 3; d++) {
            points[i].position[d] = positions[3 * i + d];
            points[i].normal[d] = (side % 2 ? -1 : 1) * metric[d] / area;
        }
        points[i].area = area * basis->weights[i % n] * basis->weights[i / n];
        points[i].place = (int64_t)(device->first_boundary_slot + entry) * device->domain.state_slot_size + i;
    }
}

static DsemStatus take_targets(const InflowTarget *target, const Height *heights, Inlet *inlet) {
    for (size_t i = 0; i < inlet->count; i++) {
        InletPoint point = inlet->points[i];
        TRY(inflow_target_at(target, point.position, &heights[i], &point.target));
        const size_t to = point.target.fluctuates ? inlet->fluctuating_count++ : i;
        inlet->points[i] = inlet->points[to];
        inlet->points[to] = point;
    }
    return DSEM_OK;
}

DsemStatus inlet_create(const InflowTarget *target, const Device *device, int boundary, Inlet *inlet) {
    const LocalIndex first = device->boundary_starts[boundary];
    const size_t face_points = (size_t)device->domain.n * device->domain.n;
    const size_t count = face_points * (device->boundary_starts[boundary + 1] - first);
    *inlet = (Inlet){device->mesh, target->boundary, target, NEW(InletPoint, count), count, 0};
    SCOPED double *positions = NEW(double, 3 * count);
    for (size_t i = 0; i < count; i += face_points)
        describe_face(device, first + (LocalIndex)(i / face_points), positions + 3 * i, inlet->points + i);
    SCOPED Height *heights = NEW(Height, count);
    TRY(inflow_heights(target, device->mesh, false, count, positions, heights));
    return failure_agree(device->comm, take_targets(target, heights, inlet));
}
