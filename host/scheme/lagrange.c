#include "host/scheme/lagrange.h"

#include <math.h>
#include <string.h>

#include "host/base/memory.h"

void points_chebyshev_gauss(int count, double *points) {
    for (int i = 0; i < count; i++)
        points[i] = (double)((1 - cosl((2 * i + 1) * M_PIl / (2 * count))) / 2);
}

void points_chebyshev_lobatto(int count, double *points) {
    for (int i = 0; i < count; i++)
        points[i] = (double)((1 - cosl(i * M_PIl / (count - 1))) / 2);
}

void points_equally_spaced(int count, double *points) {
    for (int i = 0; i < count; i++)
        points[i] = (double)i / (count - 1);
}

static long double legendre(int degree, long double x, long double *slope) {
    long double previous = 1;
    long double value = x;
    for (int k = 2; k <= degree; k++) {
        const long double next = ((2 * k - 1) * x * value - (k - 1) * previous) / k;
        previous = value;
        value = next;
    }
    *slope = degree * (x * value - previous) / (x * x - 1);
    return value;
}

void points_legendre_gauss(int count, double *points, double *weights) {
    enum { NEWTON_STEPS = 10 };
    for (int i = 0; i < count; i++) {
        long double x = -cosl((i + 0.75L) * M_PIl / (count + 0.5L));
        long double slope = 1;
        for (int step = 0; step < NEWTON_STEPS; step++) {
            const long double value = legendre(count, x, &slope);
            x -= value / slope;
        }
        points[i] = (double)((1 + x) / 2);
        weights[i] = (double)(1 / ((1 - x * x) * slope * slope));
    }
}

/* The cardinal polynomial of point j and its slope, built up one factor at a time. */
static long double cardinal(int count, const double *points, int j, long double x, long double *slope) {
    long double value = 1;
    *slope = 0;
    for (int k = 0; k < count; k++) {
        if (k == j)
            continue;
        const long double gap = (long double)points[j] - points[k];
        *slope = (*slope * (x - points[k]) + value) / gap;
        value *= (x - points[k]) / gap;
    }
    return value;
}

void lagrange_interpolation(int from_count, const double *from, int to_count, const double *to,
                            double *matrix) {
    long double slope = 0;
    for (int i = 0; i < to_count; i++)
        for (int j = 0; j < from_count; j++)
            matrix[i * from_count + j] = (double)cardinal(from_count, from, j, to[i], &slope);
}

void lagrange_derivative(int from_count, const double *from, int to_count, const double *to, double *matrix) {
    long double slope = 0;
    for (int i = 0; i < to_count; i++)
        for (int j = 0; j < from_count; j++) {
            cardinal(from_count, from, j, to[i], &slope);
            matrix[i * from_count + j] = (double)slope;
        }
}

void matrix_multiply(int rows, int inner, int columns, const double *left, const double *right,
                     double *product) {
    for (int i = 0; i < rows; i++)
        for (int j = 0; j < columns; j++) {
            double sum = 0;
            for (int k = 0; k < inner; k++)
                sum += left[i * inner + k] * right[k * columns + j];
            product[i * columns + j] = sum;
        }
}

void tensor_apply(const double *matrix, int rows, int direction, const int size[3], int width,
                  const double *from, double *to) {
    int faster = width;
    int slower = 1;
    for (int d = 0; d < 3; d++) {
        faster *= d < direction ? size[d] : 1;
        slower *= d > direction ? size[d] : 1;
    }
    const int columns = size[direction];
    for (size_t slab = 0; slab < (size_t)slower; slab++)
        matrix_multiply(rows, columns, faster, matrix, from + slab * columns * faster,
                        to + slab * rows * faster);
}

void tensor_apply_all(const double *const matrices[3], const int rows[3], int columns, int width,
                      const double *from, double *to) {
    SCOPED double *first = NEW(double, rows[0] * columns * columns * width);
    SCOPED double *second = NEW(double, rows[0] * rows[1] * columns * width);
    tensor_apply(matrices[0], rows[0], 0, (int[]){columns, columns, columns}, width, from, first);
    tensor_apply(matrices[1], rows[1], 1, (int[]){rows[0], columns, columns}, width, first, second);
    tensor_apply(matrices[2], rows[2], 2, (int[]){rows[0], rows[1], columns}, width, second, to);
}
