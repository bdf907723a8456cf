/* How the nodes, corners and sides of an element are numbered. Corner i + 2 j + 4 k is a node of order 1. */
#pragma once

#include "host/mesh/mesh.h"

enum { CORNERS = 8, FACE_CORNERS = 4, MAX_FACE_NODES = (MESH_MAX_ORDER + 1) * (MESH_MAX_ORDER + 1) };

static inline int hexahedron_node_count(int order) {
    return (order + 1) * (order + 1) * (order + 1);
}

/* The index of a corner among the nodes of an element of geometry order `order`. */
static inline int hexahedron_corner_node(int order, int corner) {
    const int n = order + 1;
    return order * ((corner & 1) + n * ((corner >> 1 & 1) + n * (corner >> 2)));
}

/* The node at point a + (order + 1) b of a side. */
static inline int hexahedron_side_node(int order, int side, int point) {
    const int n = order + 1;
    const int a = point % n;
    const int b = point / n;
    const int level = side % 2 * order;
    return side < 2 ? level + n * (a + n * b) : side < 4 ? a + n * (level + n * b) : a + n * (b + n * level);
}

/* 1 if the side's directions a and b turn anticlockwise as seen from outside, and else -1. */
static inline int hexahedron_side_sense(int side) {
    return (side / 2 == 1) == (side % 2 == 1) ? -1 : 1;
}

/* Whether two right-handed elements that meet in this way lie on opposite sides of the face. */
static inline bool sides_face_each_other(int side, int other_side, int orientation) {
    const int turn = __builtin_parity((unsigned)orientation) ? -1 : 1;
    return hexahedron_side_sense(side) * turn * hexahedron_side_sense(other_side) < 0;
}

/* The orientation of the same pair of faces, as the neighbour sees it. */
static inline int orientation_inverse(int orientation) {
    const int reversed = orientation & (ORIENTATION_REVERSE_A | ORIENTATION_REVERSE_B);
    const bool just_one = reversed == ORIENTATION_REVERSE_A || reversed == ORIENTATION_REVERSE_B;
    return (orientation & ORIENTATION_SWAP) && just_one
               ? orientation ^ (ORIENTATION_REVERSE_A | ORIENTATION_REVERSE_B)
               : orientation;
}

/* The element's nodes within mesh->nodes, as [k][j][i][3]. */
static inline double *mesh_element_nodes(const Mesh *mesh, LocalIndex element) {
    return mesh->nodes + (size_t)element * 3 * hexahedron_node_count(mesh->geometry_order);
}

void mesh_element_corners(const Mesh *mesh, LocalIndex element, double corners[CORNERS][3]);

/* A face is SIDES * element + side. These copy its corners, or its nodes[(geometry_order + 1)^2][3], in the
 * order a + n b. */
void mesh_face_corners(const Mesh *mesh, LocalIndex face, double corners[FACE_CORNERS][3]);
void mesh_face_nodes(const Mesh *mesh, LocalIndex face, double *nodes);

/* Fills `outward` with the outward normal times the area of the flat face between its corners. */
void mesh_face_area_vector(const Mesh *mesh, LocalIndex face, double outward[3]);

/* The length of the shortest edge among corners[corner_count][3]: the 4 of a face or the 8 of an element. */
double shortest_edge(int corner_count, const double *corners);

/* How far apart two points of a face may be and count as one: a thousandth of its shortest edge, but well
 * within the thickness of a flat element, whose two sides must not be taken for each other. */
double mesh_face_tolerance(const Mesh *mesh, LocalIndex face);

/* Bit `side` of the result is set if a face's corners[4][3] all lie in that side of the box from lower to
 * upper. */
int bounding_planes_of(const double lower[3], const double upper[3], const double *corners);
