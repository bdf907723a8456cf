#include "host/mesh/hexahedron.h"

#include <string.h>

#include "host/base/points.h"

void mesh_element_corners(const Mesh *mesh, LocalIndex element, double corners[CORNERS][3]) {
    const double *nodes = mesh_element_nodes(mesh, element);
    for (int corner = 0; corner < CORNERS; corner++)
        memcpy(corners[corner], nodes + 3 * hexahedron_corner_node(mesh->geometry_order, corner),
               sizeof corners[corner]);
}

void mesh_face_corners(const Mesh *mesh, LocalIndex face, double corners[FACE_CORNERS][3]) {
    const double *nodes = mesh_element_nodes(mesh, face / SIDES);
    for (int point = 0; point < FACE_CORNERS; point++) {
        const int corner = hexahedron_side_node(1, face % SIDES, point);
        memcpy(corners[point], nodes + 3 * hexahedron_corner_node(mesh->geometry_order, corner),
               sizeof corners[point]);
    }
}

void mesh_face_nodes(const Mesh *mesh, LocalIndex face, double *nodes) {
    const int order = mesh->geometry_order;
    const double *all = mesh_element_nodes(mesh, face / SIDES);
    for (int point = 0; point < (order + 1) * (order + 1); point++)
        memcpy(nodes + 3 * point, all + 3 * hexahedron_side_node(order, face % SIDES, point),
               3 * sizeof(double));
}

double shortest_edge(int corner_count, const double *corners) {
    double shortest = INFINITY;
    for (int corner = 0; corner < corner_count; corner++)
        for (int step = 1; step < corner_count; step *= 2)
            if (!(corner & step))
                shortest =
                    fmin(shortest, point_distance(corners + 3 * corner, corners + 3 * (corner + step)));
    return shortest;
}

double mesh_face_tolerance(const Mesh *mesh, LocalIndex face) {
    double of_face[FACE_CORNERS][3];
    double of_element[CORNERS][3];
    mesh_face_corners(mesh, face, of_face);
    mesh_element_corners(mesh, face / SIDES, of_element);
    return fmin(1e-3 * shortest_edge(FACE_CORNERS, *of_face), 0.05 * shortest_edge(CORNERS, *of_element));
}

int bounding_planes_of(const double lower[3], const double upper[3], const double *corners) {
    const Bounds own = bounds_of(FACE_CORNERS, corners);
    int planes = 0;
    for (int d = 0; d < 3; d++) {
        /* Relative to the face too, or the thin faces of a boundary layer would seem to lie in the wall. */
        const double tolerance =
            fmin(1e-6 * (upper[d] - lower[d]), 1e-3 * shortest_edge(FACE_CORNERS, corners));
        planes |= (own.upper[d] - lower[d] <= tolerance) << 2 * d;
        planes |= (upper[d] - own.lower[d] <= tolerance) << (2 * d + 1);
    }
    return planes;
}

void mesh_face_area_vector(const Mesh *mesh, LocalIndex face, double outward[3]) {
    double corners[FACE_CORNERS][3];
    double diagonals[2][3];
    mesh_face_corners(mesh, face, corners);
    for (int d = 0; d < 3; d++) {
        diagonals[0][d] = hexahedron_side_sense(face % SIDES) * (corners[3][d] - corners[0][d]) / 2;
        diagonals[1][d] = corners[2][d] - corners[1][d];
    }
    point_cross(diagonals[0], diagonals[1], outward);
}
