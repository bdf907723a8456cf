#include "host/solver/watch.h"

#include "host/base/memory.h"
#include "host/base/points.h"
#include "host/mesh/hexahedron.h"

enum { STEPS_BETWEEN_RECORDS = 16, STEPS_OF_MEAN = 100 };

LocalIndex outlet_face_of(const Device *device, LocalIndex element) {
    for (LocalIndex face = SIDES * element; face < SIDES * (element + 1); face++) {
        const int boundary = device->mesh->faces[face].boundary;
        if (boundary != MESH_INTERIOR && (device->conditions[boundary]->type == BOUNDARY_OUTFLOW ||
                                          device->conditions[boundary]->type == BOUNDARY_SUPERSONIC_OUTFLOW))
            return face;
    }
    return -1;
}

static int64_t position_count(const Device *device) {
    return (int64_t)device->domain.pack_count * device->domain.lanes;
}

DsemStatus watch_create(Device *device, Watch *watch) {
    const size_t count = (size_t)position_count(device);
    SCOPED float *normals = NEW(float, 3 * count);
    for (LocalIndex element = 0; element < device->mesh->count; element++) {
        const LocalIndex face = outlet_face_of(device, element);
        double outward[3];
        if (face < 0)
            continue;
        mesh_face_area_vector(device->mesh, face, outward);
        for (int d = 0; d < 3; d++)
            normals[3 * device->positions[element] + d] = (float)(outward[d] / point_norm(outward));
    }
    *watch = (Watch){0};
    TRY(device_copy_of(device, normals, count * sizeof(float[3]),
                       (const void **)&watch->calm.outlet_normals));
    watch->troubled = watch->calm;
    TRY(device_allocate(device, count * sizeof(Symptoms), (void **)&watch->calm.symptoms));
    return device_allocate(device, count * sizeof(Symptoms), (void **)&watch->troubled.symptoms);
}

DsemStatus watch_update(Watch *watch, Device *device, const Clock *clock) {
    const double trouble = 1.2;
    watch->usual_rate += (clock->rate - watch->usual_rate) / (watch->steps ? STEPS_OF_MEAN : 1);
    if (watch->steps++ % STEPS_BETWEEN_RECORDS != 0 && clock->rate < trouble * watch->noted_rate)
        return DSEM_OK;
    watch->noted_rate = clock->rate;
    watch->is_troubled = clock->rate > trouble * watch->usual_rate;
    return device_launch_items(device, KERNEL_symptoms, watch->is_troubled ? &watch->troubled : &watch->calm,
                               position_count(device));
}
