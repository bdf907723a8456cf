/* Shapes and metric terms. */
#include "host/mesh/geometry/geometry.h"

#include <float.h>
#include <math.h>
#include <string.h>

#include "host/base/memory.h"
#include "host/base/points.h"
#include "host/mesh/hexahedron.h"
#include "host/scheme/lagrange.h"

/* Departures below this share of the shortest edge are taken for rounding. Any more would let the two sides
 * of a face disagree on its area enough to spoil conservation. */
static const double SHAPE_TOLERANCE = 1e-13;

static const double *node_at(const Mesh *mesh, const double *nodes, int i, int j, int k) {
    const ptrdiff_t count = mesh->geometry_order + 1;
    return nodes + 3 * (i + count * (j + count * k));
}

static void first_edges(const Mesh *mesh, const double *nodes, double edges[3][3]) {
    const int last = mesh->geometry_order;
    for (int d = 0; d < 3; d++)
        for (int axis = 0; axis < 3; axis++)
            edges[d][axis] =
                node_at(mesh, nodes, (d == 0) * last, (d == 1) * last, (d == 2) * last)[axis] - nodes[axis];
}

Shape geometry_shape(const Mesh *mesh, LocalIndex element) {
    const double *nodes = mesh_element_nodes(mesh, element);
    const int order = mesh->geometry_order;
    double edges[3][3];
    first_edges(mesh, nodes, edges);
    const double lengths[3] = {point_norm(edges[0]), point_norm(edges[1]), point_norm(edges[2])};
    const double tolerance = SHAPE_TOLERANCE * fmin(lengths[0], fmin(lengths[1], lengths[2])) +
                             8 * DBL_EPSILON * (point_norm(nodes) + lengths[0] + lengths[1] + lengths[2]);
    for (int k = 0; k <= order; k++)
        for (int j = 0; j <= order; j++)
            for (int i = 0; i <= order; i++)
                for (int axis = 0; axis < 3; axis++) {
                    const double affine =
                        (i * edges[0][axis] + j * edges[1][axis] + k * edges[2][axis]) / order;
                    if (fabs(node_at(mesh, nodes, i, j, k)[axis] - nodes[axis] - affine) > tolerance)
                        return SHAPE_CURVED;
                }
    for (int d = 0; d < 3; d++)
        if (fabs(edges[d][(d + 1) % 3]) > tolerance || fabs(edges[d][(d + 2) % 3]) > tolerance)
            return SHAPE_AFFINE;
    return SHAPE_CARTESIAN;
}

static PointMetrics metrics_of_tangents(const double *tangents[3]) {
    PointMetrics metrics = {0};
    for (int d = 0; d < 3; d++)
        point_cross(tangents[(d + 1) % 3], tangents[(d + 2) % 3], metrics.metric[d]);
    metrics.jacobian = point_dot(metrics.metric[0], tangents[0]);
    return metrics;
}

PointMetrics geometry_affine_metrics(const Mesh *mesh, LocalIndex element) {
    double edges[3][3];
    first_edges(mesh, mesh_element_nodes(mesh, element), edges);
    return metrics_of_tangents((const double *[]){edges[0], edges[1], edges[2]});
}

/* The element on the Lobatto points of degree n, where Kopriva's (2006) curl form is built. Arrays of vectors
 * are [k][j][i][3]. */
typedef struct {
    const Basis *basis;
    int count; /* n + 1 */
    size_t size;
    double derivative[(MAX_N + 1) * (MAX_N + 1)];
    double to_solution[MAX_N * (MAX_N + 1)];
    double to_flux[(MAX_N + 1) * (MAX_N + 1)];
} LobattoGrid;

static void differentiate(const LobattoGrid *grid, int direction, const double *vectors, double *slopes) {
    const int count = grid->count;
    tensor_apply(grid->derivative, count, direction, (int[]){count, count, count}, 3, vectors, slopes);
}

/* To solution points, except to flux points along `flux_direction`, which may be -1. */
static void sample(const LobattoGrid *grid, int flux_direction, const double *vectors, double *samples) {
    const double *matrices[3];
    int rows[3];
    for (int d = 0; d < 3; d++) {
        matrices[d] = d == flux_direction ? grid->to_flux : grid->to_solution;
        rows[d] = grid->basis->n + (d == flux_direction);
    }
    tensor_apply_all(matrices, rows, grid->count, 3, vectors, samples);
}

/* Positions are taken from the element's middle, which keeps the rounding in their products small. */
static void centred_positions(const Mesh *mesh, LocalIndex element, int count, const double *lobatto,
                              double *positions) {
    const int nodes = mesh->geometry_order + 1;
    const int values = 3 * nodes * nodes * nodes;
    const double *original = mesh_element_nodes(mesh, element);
    SCOPED double *centred = NEW(double, values);
    for (int i = 0; i < values; i++)
        centred[i] = original[i] - (original[i % 3] + original[values - 3 + i % 3]) / 2;
    const Mesh alone = {.count = 1, .geometry_order = mesh->geometry_order, .nodes = centred};
    geometry_points(&alone, 0, count, lobatto, positions);
}

static void store_jacobians(const LobattoGrid *grid, const double *tangents, PointMetrics *at_solution) {
    const size_t points = (size_t)grid->basis->n * grid->basis->n * grid->basis->n;
    SCOPED double *samples = NEW(double, 9 * points);
    for (int d = 0; d < 3; d++)
        sample(grid, -1, tangents + d * grid->size, samples + points * 3 * d);
    for (size_t point = 0; point < points; point++) {
        const double *first = samples + 3 * point;
        at_solution[point] =
            metrics_of_tangents((const double *[]){first, first + 3 * points, first + 6 * points});
    }
}

/* Ja^d is the curl, over the reference coordinates, of the potentials x cross dx/dxi / 2. */
static void store_curls(const LobattoGrid *grid, const double *potentials, PointMetrics *at_solution,
                        double *at_flux) {
    const int n = grid->basis->n;
    SCOPED double *curl = NEW(double, grid->size);
    SCOPED double *work = NEW(double, grid->size);
    for (int d = 0; d < 3; d++) {
        differentiate(grid, (d + 1) % 3, potentials + (d + 2) % 3 * grid->size, curl);
        differentiate(grid, (d + 2) % 3, potentials + (d + 1) % 3 * grid->size, work);
        for (size_t i = 0; i < grid->size; i++)
            curl[i] -= work[i];
        sample(grid, -1, curl, work);
        for (ptrdiff_t point = 0; point < (ptrdiff_t)n * n * n; point++)
            memcpy(at_solution[point].metric[d], work + 3 * point, sizeof(double[3]));
        if (at_flux)
            sample(grid, d, curl, at_flux + (ptrdiff_t)d * (n + 1) * n * n * 3);
    }
}

void geometry_metrics(const Mesh *mesh, LocalIndex element, const Basis *basis, PointMetrics *at_solution,
                      double *at_flux) {
    const int count = basis->n + 1;
    LobattoGrid grid = {.basis = basis, .count = count, .size = (size_t)3 * count * count * count};
    double lobatto[MAX_N + 1];
    points_chebyshev_lobatto(count, lobatto);
    lagrange_derivative(count, lobatto, count, lobatto, grid.derivative);
    lagrange_interpolation(count, lobatto, basis->n, basis->solution, grid.to_solution);
    lagrange_interpolation(count, lobatto, count, basis->flux, grid.to_flux);

    SCOPED double *positions = NEW(double, grid.size);
    SCOPED double *tangents = NEW(double, 3 * grid.size);
    SCOPED double *potentials = NEW(double, 3 * grid.size);
    centred_positions(mesh, element, count, lobatto, positions);
    for (int d = 0; d < 3; d++) {
        double *tangent = tangents + d * grid.size;
        differentiate(&grid, d, positions, tangent);
        for (size_t i = 0; i < grid.size; i++) {
            const size_t next = i - i % 3 + (i + 1) % 3;
            const size_t last = i - i % 3 + (i + 2) % 3;
            potentials[d * grid.size + i] =
                (positions[next] * tangent[last] - positions[last] * tangent[next]) / 2;
        }
    }
    store_jacobians(&grid, tangents, at_solution);
    store_curls(&grid, potentials, at_solution, at_flux);
}

void geometry_face_metrics(const Mesh *mesh, LocalIndex element, int side, const Basis *basis,
                           double (*metrics)[3]) {
    const ptrdiff_t n = basis->n;
    const ptrdiff_t flux_points = (n + 1) * n * n;
    SCOPED PointMetrics *at_solution = NEW(PointMetrics, n * n * n);
    SCOPED double *at_flux = NEW(double, 9 * flux_points);
    geometry_metrics(mesh, element, basis, at_solution, at_flux);
    const ptrdiff_t along = (ptrdiff_t[]){1, n, n * n}[side / 2];
    for (ptrdiff_t i = 0; i < n * n; i++) {
        const ptrdiff_t point = i % along + along * (side % 2 * n + (n + 1) * (i / along));
        memcpy(metrics[i], at_flux + 3 * (side / 2 * flux_points + point), sizeof(double[3]));
    }
}
