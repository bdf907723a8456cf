/* The staggered grid along one line of an element. */
#pragma once

#include "kernels/api/limits.h"

/* FLUX_POINTS_AUTO stands only in a case, where it means Legendre's until something speaks for Chebyshev's.
 */
typedef enum { FLUX_POINTS_CHEBYSHEV, FLUX_POINTS_LEGENDRE, FLUX_POINTS_AUTO } FluxPoints;

typedef struct {
    int order;
    int n; /* order + 1 solution points, and n + 1 flux points */
    double solution[MAX_N];
    double weights[MAX_N]; /* Fejer's first rule; they sum to 1 */
    double flux[MAX_N + 1];
    double to_flux[(MAX_N + 1) * MAX_N];    /* n + 1 by n: interpolates to the flux points */
    double derivative[MAX_N * (MAX_N + 1)]; /* n by n + 1: from the flux points to the solution points */
} Basis;

/* Fills `basis` for polynomials of degree `order` on [0, 1], with Chebyshev-Gauss solution points. It
 * allocates nothing. */
void basis_create(int order, FluxPoints flux_points, Basis *basis);

/* The quadrature weight of solution point i + n j + n^2 k. */
double basis_point_weight(const Basis *basis, int point);

/* Keeps the upper half of a matrix that is symmetric or antisymmetric about its centre, split into the
 * parts that act on a line's even and odd halves: (rows + 1)/2 rows of `columns` values. */
void matrix_fold(int rows, int columns, const double *matrix, double *folded);

/* The most that interpolation to the flux points can magnify a deviation. */
double basis_lebesgue_constant(const Basis *basis);
