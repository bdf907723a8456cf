/* Polynomials through given points on [0, 1]. Matrices are row-major, [to][from]. */
#pragma once

enum { LAGRANGE_MAX_POINTS = 64 };

/* Each fills points[count] in ascending order. The Gauss weights[count] sum to 1. */
void points_chebyshev_gauss(int count, double *points);
void points_chebyshev_lobatto(int count, double *points);
void points_legendre_gauss(int count, double *points, double *weights);
void points_equally_spaced(int count, double *points);

/* These fill matrix[to_count][from_count], which takes a polynomial's values at the points `from` to its
 * values, or its derivative, at the points `to`. */
void lagrange_interpolation(int from_count, const double *from, int to_count, const double *to,
                            double *matrix);
void lagrange_derivative(int from_count, const double *from, int to_count, const double *to, double *matrix);

/* Sets product[rows][columns] to left[rows][inner] times right[inner][columns]. It must not overlap
 * either. */
void matrix_multiply(int rows, int inner, int columns, const double *left, const double *right,
                     double *product);

/* Applies a `rows` by size[direction] matrix along one direction of from[size[2]][size[1]][size[0]][width].
 * `to` is another array of that shape, but with `rows` points along the direction. */
void tensor_apply(const double *matrix, int rows, int direction, const int size[3], int width,
                  const double *from, double *to);

/* Applies matrices[d], which is rows[d] by `columns`, along each direction d of from[columns^3][width]. Fills
 * to[rows[2]][rows[1]][rows[0]][width]. */
void tensor_apply_all(const double *const matrices[3], const int rows[3], int columns, int width,
                      const double *from, double *to);
