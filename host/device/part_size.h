/* The size of one rank's part of a mesh, from which its memory follows. */
#pragma once

#include "host/case/case.h"
#include "host/mesh/mesh.h"

typedef struct {
    GlobalIndex elements, curved_elements, halo_faces, boundary_faces;
} PartitionSize;

/* Counts this rank's elements and faces. Not collective. */
PartitionSize partition_size_of(const Mesh *mesh);

/* The bytes of one scalar in the case's precision: 4 or 8. */
size_t scalar_size_of(const Case *settings);
