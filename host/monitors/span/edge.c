#include "host/monitors/span/edge.h"

#include <math.h>
#include <string.h>

#include "host/mesh/hexahedron.h"
#include "host/scheme/lagrange.h"

Edge edge_of(Span span, const Mesh *mesh, LocalIndex element, int side) {
    Edge edge = {.count = mesh->geometry_order + 1};
    const int step = edge_direction(span, side) < span.axis ? 1 : edge.count;
    for (int i = 0; i < edge.count; i++) {
        const int node = hexahedron_side_node(mesh->geometry_order, side, i * step);
        for (int d = 0; d < 2; d++)
            edge.nodes[i][d] = mesh_element_nodes(mesh, element)[3 * node + span.plane[d]];
    }
    return edge;
}

void edge_reverse(Edge *edge) {
    const Edge old = *edge;
    for (int i = 0; i < old.count; i++)
        memcpy(edge->nodes[i], old.nodes[old.count - 1 - i], sizeof old.nodes[0]);
}

/* Taken from the first node, so that a coordinate which is constant along the edge stays exact. */
static void combine_nodes(const Edge *edge, void (*weigh)(int, const double *, int, const double *, double *),
                          double t, double sum[2]) {
    double spacing[MESH_MAX_ORDER + 1];
    double weights[MESH_MAX_ORDER + 1];
    points_equally_spaced(edge->count, spacing);
    weigh(edge->count, spacing, 1, &t, weights);
    for (int d = 0; d < 2; d++) {
        sum[d] = 0;
        for (int i = 1; i < edge->count; i++)
            sum[d] += weights[i] * (edge->nodes[i][d] - edge->nodes[0][d]);
    }
}

void edge_point(const Edge *edge, double t, double point[2]) {
    combine_nodes(edge, lagrange_interpolation, t, point);
    for (int d = 0; d < 2; d++)
        point[d] += edge->nodes[0][d];
}

double edge_tangent(const Edge *edge, double t, double tangent[2]) {
    combine_nodes(edge, lagrange_derivative, t, tangent);
    return hypot(tangent[0], tangent[1]);
}

double edge_length(const Edge *edge, double t) {
    double points[MESH_MAX_ORDER + 1];
    double weights[MESH_MAX_ORDER + 1];
    points_legendre_gauss(edge->count, points, weights);
    double length = 0;
    for (int i = 0; i < edge->count; i++) {
        double tangent[2];
        length += t * weights[i] * edge_tangent(edge, t * points[i], tangent);
    }
    return length;
}
