/* Fourier transforms of a uniform grid that is spread over the ranks in any way. */
#pragma once

#include <complex.h>
#include <stdbool.h>

#include "host/base/parallel.h"

typedef struct {
    GlobalIndex index; /* i + size[0] (j + size[1] k) */
    double complex value;
} GridValue;

typedef struct {
    MPI_Comm comm;
    int size[3];
    size_t count; /* on this rank */
    GridValue *values;
} Grid;

/* These convert between a point's (i, j, k) and its GridValue.index. */
GlobalIndex grid_index(const int size[3], const int point[3]);
void grid_point(const int size[3], GlobalIndex index, int point[3]);

/* Collective. Frees grid->values, and replaces them by a new array of their Fourier coefficients along an
 * axis, divided by the line's length. With `is_real` only those from 0 to size/2 are kept, and the size
 * shrinks. Afterwards each rank holds whole lines along the axis, in an order that depends on the sizes
 * alone. The results do not depend on the rank count. */
void grid_transform(Grid *grid, int axis, bool is_real);

/* How many coefficients a kept one stands for, on a real line of `length` values. */
static inline int mode_multiplicity(int mode, int length) {
    return mode == 0 || 2 * mode == length ? 1 : 2;
}

/* The real part of left times the conjugate of right. */
static inline double mode_product(double complex left, double complex right) {
    return creal(left) * creal(right) + cimag(left) * cimag(right);
}

/* Turns the mode_products of two real lines into their covariance at each shift. Both arrays run from 0 to
 * length/2. */
void covariance_of_modes(int length, const double *products, double *covariance);
