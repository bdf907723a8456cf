#include "host/scheme/basis.h"

#include <math.h>

#include "host/scheme/lagrange.h"

static void fejer_weights(int n, double *weights) {
    for (int i = 0; i < n; i++) {
        const long double angle = (2 * i + 1) * M_PIl / (2 * n);
        long double sum = 0;
        for (int k = 1; k <= n / 2; k++)
            sum += cosl(2 * k * angle) / (4 * k * k - 1);
        weights[i] = (double)((1 - 2 * sum) / n);
    }
}

void basis_create(int order, FluxPoints flux_points, Basis *basis) {
    const int n = order + 1;
    *basis = (Basis){.order = order, .n = n};
    points_chebyshev_gauss(n, basis->solution);
    fejer_weights(n, basis->weights);
    points_chebyshev_lobatto(n + 1, basis->flux);
    if (flux_points != FLUX_POINTS_CHEBYSHEV) {
        double unused_weights[MAX_N];
        points_legendre_gauss(order, basis->flux + 1, unused_weights);
    }
    lagrange_interpolation(n, basis->solution, n + 1, basis->flux, basis->to_flux);
    lagrange_derivative(n + 1, basis->flux, n, basis->solution, basis->derivative);
}

double basis_point_weight(const Basis *basis, int point) {
    const int n = basis->n;
    return basis->weights[point % n] * basis->weights[point / n % n] * basis->weights[point / (n * n)];
}

void matrix_fold(int rows, int columns, const double *matrix, double *folded) {
    const int even_count = (columns + 1) / 2;
    for (int i = 0; i < (rows + 1) / 2; i++)
        for (int j = 0; j < even_count; j++) {
            const double near = matrix[i * columns + j];
            const double far = matrix[i * columns + columns - 1 - j];
            folded[i * columns + j] = (near + far) / 2;
            if (j < columns / 2)
                folded[i * columns + even_count + j] = (near - far) / 2;
        }
}

double basis_lebesgue_constant(const Basis *basis) {
    double largest = 0;
    for (int m = 0; m <= basis->n; m++) {
        double sum = 0;
        for (int i = 0; i < basis->n; i++)
            sum += fabs(basis->to_flux[m * basis->n + i]);
        largest = fmax(largest, sum);
    }
    return largest;
}
