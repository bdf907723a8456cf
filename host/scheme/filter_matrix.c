#include "host/scheme/filter_matrix.h"

#include <math.h>

#include "host/scheme/lagrange.h"

static double mode_at(int n, int mode, int point) {
    return (double)cosl(mode * M_PIl * (point + 0.5L) / n);
}

void chebyshev_modes_matrix(int n, double *matrix) {
    for (int k = 0; k < n; k++)
        for (int i = 0; i < n; i++)
            matrix[k * n + i] = 2 * mode_at(n, k, i) / n;
}

void modal_filter_matrix(int n, const double *factors, double *matrix) {
    double to_modes[MAX_N * MAX_N] = {0};
    double from_scaled_modes[MAX_N * MAX_N] = {0};
    chebyshev_modes_matrix(n, to_modes);
    for (int i = 0; i < n; i++)
        for (int k = 0; k < n; k++)
            from_scaled_modes[i * n + k] = (k == 0 ? 0.5 : 1) * factors[k] * mode_at(n, k, i);
    matrix_multiply(n, n, n, from_scaled_modes, to_modes, matrix);
}

void nodal_filter_matrix(const Basis *basis, int degree, double *matrix) {
    double coarse[MAX_N + 1];
    double down[(MAX_N + 1) * MAX_N];
    double up[MAX_N * (MAX_N + 1)];
    points_chebyshev_lobatto(degree + 1, coarse);
    lagrange_interpolation(basis->n, basis->solution, degree + 1, coarse, down);
    lagrange_interpolation(degree + 1, coarse, basis->n, basis->solution, up);
    matrix_multiply(basis->n, degree + 1, basis->n, up, down, matrix);
}
