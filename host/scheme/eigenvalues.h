/* Eigenvalues of a small complex matrix. */
#pragma once

#include <complex.h>

#include "kernels/api/limits.h"

enum { MOST_ROWS = 2 * MAX_N };
typedef double complex SmallMatrix[MOST_ROWS][MOST_ROWS];

/* Fills values[n] with the eigenvalues of the leading n by n block, in no set order. Overwrites the
 * matrix. */
void eigenvalues(int n, SmallMatrix matrix, double complex *values);
