#include "host/device/part_size.h"

#include "host/mesh/geometry/geometry.h"
#include "host/mesh/partition/halo.h"

size_t scalar_size_of(const Case *settings) {
    return settings->scheme.precision == PRECISION_SINGLE ? sizeof(float) : sizeof(double);
}

PartitionSize partition_size_of(const Mesh *mesh) {
    PartitionSize part = {.elements = mesh->count};
    for (LocalIndex element = 0; element < mesh->count; element++)
        part.curved_elements += geometry_shape(mesh, element) == SHAPE_CURVED;
    for (const FaceLink *face = mesh->faces; face < mesh->faces + (size_t)SIDES * mesh->count; face++) {
        part.boundary_faces += face->boundary != MESH_INTERIOR;
        part.halo_faces += face->boundary == MESH_INTERIOR && !element_is_local(mesh, face->element);
    }
    return part;
}
