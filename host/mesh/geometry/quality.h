/* The size and shape of a mesh's elements. */
#pragma once

#include "host/mesh/mesh.h"

typedef struct {
    double value;
    GlobalIndex tag; /* of the element that has it; the lowest, if several do */
} WorstElement;

typedef struct {
    double volume;
    WorstElement
        scaled_jacobian; /* least Jacobian over the product of the tangents' lengths: 1 at right angles */
    WorstElement jacobian_ratio; /* least over greatest Jacobian within an element: 1 if it is affine */
    WorstElement aspect_ratio;   /* longest over shortest edge */
    WorstElement shortest_edge;
} MeshQuality;

/* Collective. The mesh's volume and its worst element by each measure, the same on any rank count. */
MeshQuality mesh_quality(const Mesh *mesh);

/* Collective. Fills areas[mesh->boundary_count]. */
void mesh_boundary_areas(const Mesh *mesh, double *areas);
