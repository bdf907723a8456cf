/* Shifted QR iteration. It runs at set-up on at most 21 rows, which does not justify depending on LAPACK. */
#include "host/scheme/eigenvalues.h"

#include <math.h>

/* One similarity transform, by plane rotations, that makes matrix - shift upper triangular from the left. */
static void qr_step(int n, SmallMatrix matrix, double complex shift) {
    SmallMatrix cosines;
    SmallMatrix sines;
    for (int i = 0; i < n; i++)
        matrix[i][i] -= shift;
    for (int j = 0; j < n; j++)
        for (int i = j + 1; i < n; i++) {
            const double length = hypot(cabs(matrix[j][j]), cabs(matrix[i][j]));
            const double complex cosine = cosines[i][j] = length > 0 ? matrix[j][j] / length : 1;
            const double complex sine = sines[i][j] = length > 0 ? matrix[i][j] / length : 0;
            for (int k = j; k < n; k++) {
                const double complex upper = matrix[j][k];
                matrix[j][k] = conj(cosine) * upper + conj(sine) * matrix[i][k];
                matrix[i][k] = cosine * matrix[i][k] - sine * upper;
            }
        }
    for (int j = 0; j < n; j++)
        for (int i = j + 1; i < n; i++)
            for (int k = 0; k < n; k++) {
                const double complex left = matrix[k][j];
                matrix[k][j] = left * cosines[i][j] + matrix[k][i] * sines[i][j];
                matrix[k][i] = matrix[k][i] * conj(cosines[i][j]) - left * conj(sines[i][j]);
            }
    for (int i = 0; i < n; i++)
        matrix[i][i] += shift;
}

/* Wilkinson's: the eigenvalue of the last two rows and columns that is nearer the corner. */
static double complex corner_shift(int last, SmallMatrix matrix) {
    const double complex half_gap = (matrix[last - 1][last - 1] - matrix[last][last]) / 2;
    const double complex root = csqrt(half_gap * half_gap + matrix[last][last - 1] * matrix[last - 1][last]);
    return matrix[last][last] +
           (cabs(half_gap - root) < cabs(half_gap + root) ? half_gap - root : half_gap + root);
}

static double row_size(int count, const double complex *row) {
    double size = 0;
    for (int j = 0; j < count; j++)
        size += cabs(row[j]);
    return size;
}

void eigenvalues(int n, SmallMatrix matrix, double complex *values) {
    enum { MOST_STEPS = 60 };
    double negligible = 0;
    for (int i = 0; i < n; i++)
        negligible = fmax(negligible, 1e-13 * row_size(n, matrix[i]));
    for (int last = n - 1; last >= 0; last--) {
        for (int step = 0; step < MOST_STEPS && row_size(last, matrix[last]) > negligible; step++)
            qr_step(last + 1, matrix, corner_shift(last, matrix));
        values[last] = matrix[last][last];
    }
}
