/* Curved faces in Bezier form, whose control points bound them, and the point on them nearest to another. */
#pragma once

#include "host/base/points.h"
#include "host/mesh/hexahedron.h"

typedef struct {
    int order;
    double from_nodes[MAX_FACE_NODES]; /* turns equally spaced values into control points, along a line */
} PatchBasis;

PatchBasis patch_basis(int order);

static inline int patch_point_count(int order) {
    return (order + 1) * (order + 1);
}

/* controls: [a + (order + 1) b][3]. */
void patch_of_face(const PatchBasis *basis, const Mesh *mesh, LocalIndex face, double *controls);

typedef struct {
    double position[3];
    double slope[2][3];
    double bend[3][3]; /* second derivatives: aa, ab, bb */
} PatchPoint;

PatchPoint patch_evaluate(int order, const double *controls, const double at[2]);

/* Returns the distance. */
double patch_nearest(int order, const double *controls, const double point[3], PatchPoint *nearest);

typedef struct {
    Bounds bounds; /* of all the patches under it */
    const double *controls;
} PatchNode;

typedef struct {
    int order, count;
    /* A run of patches has its node first, then the nodes of its two halves. Only leaves have controls. */
    PatchNode *nodes;
} PatchTree;

/* Borrows the control points of `count` patches, one at least. */
PatchTree patch_tree_create(int order, int count, const double *controls);
void patch_tree_destroy(PatchTree *tree);

/* The lesser of `limit` and the distance to the nearest patch. The tree's shape does not affect the bits. */
double patch_tree_distance(const PatchTree *tree, const double point[3], double limit);
