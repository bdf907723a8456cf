#include "host/mesh/geometry/jacobian.h"

#include "host/base/memory.h"
#include "host/base/points.h"
#include "host/scheme/lagrange.h"

static void prepare(JacobianGrid *grid, const double *points) {
    double nodes[MESH_MAX_ORDER + 1];
    points_equally_spaced(grid->order + 1, nodes);
    lagrange_interpolation(grid->order + 1, nodes, grid->count, points, grid->values);
    lagrange_derivative(grid->order + 1, nodes, grid->count, points, grid->slopes);
    const int size = 3 * grid->count * grid->count * grid->count;
    for (int d = 0; d < 3; d++)
        grid->tangents[d] = NEW(double, size);
    for (int i = 0; i < 2; i++)
        grid->scratch[i] = NEW(double, size);
}

JacobianGrid jacobian_grid_to_edges(int order) {
    JacobianGrid grid = {.order = order, .count = 3 * order};
    double points[JACOBIAN_MAX_POINTS];
    points_chebyshev_lobatto(grid.count, points);
    for (int i = 0; i < grid.count; i++)
        grid.weights[i] = 1.0 / grid.count;
    prepare(&grid, points);
    return grid;
}

JacobianGrid jacobian_grid_of_quadrature(int order) {
    JacobianGrid grid = {.order = order, .count = (3 * order + 1) / 2};
    double points[JACOBIAN_MAX_POINTS];
    points_legendre_gauss(grid.count, points, grid.weights);
    prepare(&grid, points);
    return grid;
}

void jacobian_grid_destroy(JacobianGrid *grid) {
    for (int d = 0; d < 3; d++)
        free(grid->tangents[d]);
    for (int i = 0; i < 2; i++)
        free(grid->scratch[i]);
}

static double determinant_at(const JacobianGrid *grid, int point) {
    double normal[3];
    point_cross(grid->tangents[0] + 3 * point, grid->tangents[1] + 3 * point, normal);
    return point_dot(normal, grid->tangents[2] + 3 * point);
}

JacobianRange jacobian_range(JacobianGrid *grid, const double *nodes) {
    const int n = grid->order + 1;
    const int m = grid->count;
    for (int d = 0; d < 3; d++) {
        tensor_apply(d == 0 ? grid->slopes : grid->values, m, 0, (int[]){n, n, n}, 3, nodes,
                     grid->scratch[0]);
        tensor_apply(d == 1 ? grid->slopes : grid->values, m, 1, (int[]){m, n, n}, 3, grid->scratch[0],
                     grid->scratch[1]);
        tensor_apply(d == 2 ? grid->slopes : grid->values, m, 2, (int[]){m, m, n}, 3, grid->scratch[1],
                     grid->tangents[d]);
    }
    JacobianRange range = {INFINITY, -INFINITY, 0};
    for (int k = 0, point = 0; k < m; k++)
        for (int j = 0; j < m; j++)
            for (int i = 0; i < m; i++, point++) {
                const double jacobian = determinant_at(grid, point);
                range.least = jacobian < range.least ? jacobian : range.least;
                range.most = jacobian > range.most ? jacobian : range.most;
                range.volume += grid->weights[i] * grid->weights[j] * grid->weights[k] * jacobian;
            }
    return range;
}

double jacobian_least_scaled(const JacobianGrid *grid) {
    double least = 1;
    for (int point = 0; point < grid->count * grid->count * grid->count; point++) {
        double lengths = 1;
        for (int d = 0; d < 3; d++)
            lengths *= point_norm(grid->tangents[d] + 3 * point);
        least = fmin(least, lengths > 0 ? determinant_at(grid, point) / lengths : 0);
    }
    return least;
}
