/* The Jacobian of an element's mapping, at a grid of reference points. */
#pragma once

#include "host/mesh/mesh.h"

enum { JACOBIAN_MAX_POINTS = 3 * MESH_MAX_ORDER };

typedef struct {
    int order, count; /* count: points a direction */
    double weights[JACOBIAN_MAX_POINTS];
    double values[JACOBIAN_MAX_POINTS * (MESH_MAX_ORDER + 1)];
    double slopes[JACOBIAN_MAX_POINTS * (MESH_MAX_ORDER + 1)];
    double *scratch[2];
    double *tangents[3]; /* of the last element: [count^3][3] along each reference direction */
} JacobianGrid;

/* A grid of Lobatto points, as many as the Jacobian's polynomial has coefficients, for elements of geometry
 * order `order`. Release either kind with jacobian_grid_destroy, or declare it SCOPED_JACOBIAN_GRID. */
JacobianGrid jacobian_grid_to_edges(int order);

/* A grid of Gauss points, enough for the exact volume. */
JacobianGrid jacobian_grid_of_quadrature(int order);
void jacobian_grid_destroy(JacobianGrid *grid);

#define SCOPED_JACOBIAN_GRID __attribute__((cleanup(jacobian_grid_destroy))) JacobianGrid

typedef struct {
    double least, most;
    double volume; /* exact on a grid of quadrature */
} JacobianRange;

/* The extremes of the Jacobian on the grid, and the volume, for the element with these nodes[k][j][i][3].
 * Leaves its tangents in the grid. */
JacobianRange jacobian_range(JacobianGrid *grid, const double *nodes);

/* The least ratio of the Jacobian to the product of the tangents' lengths, in the element last given to
 * jacobian_range. */
double jacobian_least_scaled(const JacobianGrid *grid);
