/* Curved faces in Bezier form, whose control points bound them, and the search for the nearest point on one
 * face or on many. */
#pragma once

#include "host/base/points.h"
#include "host/mesh/hexahedron.h"

typedef struct {
    int order;
    double from_nodes[MAX_FACE_NODES]; /* turns equally spaced values into control points, along a line */
} PatchBasis;

/* The conversion for faces of geometry order `order`. */
PatchBasis patch_basis(int order);

static inline int patch_point_count(int order) {
    return (order + 1) * (order + 1);
}

/* Fills the face's control points, as controls[a + (order + 1) b][3]. */
void patch_of_face(const PatchBasis *basis, const Mesh *mesh, LocalIndex face, double *controls);

typedef struct {
    double position[3];
    double slope[2][3];
    double bend[3][3]; /* second derivatives: aa, ab, bb */
} PatchPoint;

/* The position and its derivatives at the face coordinates (a, b) = `at`, each in [0, 1]. */
PatchPoint patch_evaluate(int order, const double *controls, const double at[2]);

/* Fills `nearest` with the point of the patch that is nearest to `point`, and returns their distance. */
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

/* Builds a tree of bounding boxes over one patch or more. It borrows controls[count][(order + 1)^2][3].
 * Release it with patch_tree_destroy. */
PatchTree patch_tree_create(int order, int count, const double *controls);
void patch_tree_destroy(PatchTree *tree);

/* The lesser of `limit` and the distance to the nearest patch. The tree's shape does not affect the bits. */
double patch_tree_distance(const PatchTree *tree, const double point[3], double limit);
