#include "host/mesh/geometry/inverse_map.h"

#include <string.h>

#include "host/base/points.h"
#include "host/mesh/hexahedron.h"
#include "host/scheme/lagrange.h"

enum { NEWTON_ITERATIONS = 30 };

/* The way from the image of `reference` to `point`, and the map's derivative along each direction. */
static void miss_at(const Mesh *mesh, LocalIndex element, const double reference[3], const double point[3],
                    double miss[3], double tangents[3][3]) {
    const int count = mesh->geometry_order + 1;
    const double *nodes = mesh_element_nodes(mesh, element);
    double spacing[LAGRANGE_MAX_POINTS];
    double values[3][LAGRANGE_MAX_POINTS];
    double slopes[3][LAGRANGE_MAX_POINTS];
    points_equally_spaced(count, spacing);
    for (int d = 0; d < 3; d++) {
        lagrange_interpolation(count, spacing, 1, reference + d, values[d]);
        lagrange_derivative(count, spacing, 1, reference + d, slopes[d]);
    }
    memset(miss, 0, sizeof(double[3]));
    memset(tangents, 0, sizeof(double[3][3]));
    for (int node = 0; node < count * count * count; node++) {
        const int i = node % count;
        const int j = node / count % count;
        const int k = node / (count * count);
        for (int axis = 0; axis < 3; axis++) {
            const double offset = nodes[3 * node + axis] - point[axis];
            miss[axis] -= values[0][i] * values[1][j] * values[2][k] * offset;
            tangents[0][axis] += slopes[0][i] * values[1][j] * values[2][k] * offset;
            tangents[1][axis] += values[0][i] * slopes[1][j] * values[2][k] * offset;
            tangents[2][axis] += values[0][i] * values[1][j] * slopes[2][k] * offset;
        }
    }
}

static double triple_product(const double *first, const double *second, const double *third) {
    double normal[3];
    point_cross(second, third, normal);
    return point_dot(first, normal);
}

static NearestPoint approach_at(const Mesh *mesh, LocalIndex element, const double point[3],
                                const double reference[3]) {
    NearestPoint approach;
    double tangents[3][3];
    miss_at(mesh, element, reference, point, approach.miss, tangents);
    const double jacobian = triple_product(tangents[0], tangents[1], tangents[2]);
    for (int d = 0; d < 3; d++)
        approach.beyond[d] =
            triple_product(approach.miss, tangents[(d + 1) % 3], tangents[(d + 2) % 3]) / jacobian;
    return approach;
}

NearestPoint geometry_nearest_point(const Mesh *mesh, LocalIndex element, const double point[3],
                                    double reference[3]) {
    NearestPoint approach = approach_at(mesh, element, point, reference);
    double movement = 1;
    for (int iteration = 0; iteration < NEWTON_ITERATIONS && movement > 1e-13; iteration++) {
        movement = 0;
        for (int d = 0; d < 3; d++) {
            const double next = fmin(1, fmax(0, reference[d] + approach.beyond[d]));
            movement += fabs(next - reference[d]);
            reference[d] = next;
        }
        approach = approach_at(mesh, element, point, reference);
    }
    return approach;
}

void geometry_position(const Mesh *mesh, LocalIndex element, const double reference[3], double position[3]) {
    double tangents[3][3];
    miss_at(mesh, element, reference, (const double[3]){0}, position, tangents);
    for (int axis = 0; axis < 3; axis++)
        position[axis] = -position[axis];
}
