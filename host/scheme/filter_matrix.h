/* Filters on the n solution points of a line. Each function fills a row-major matrix[n][n]. */
#pragma once

#include "host/scheme/basis.h"

/* The matrix from point values to the Chebyshev coefficients a_k of q = a_0/2 + sum a_k T_k. */
void chebyshev_modes_matrix(int n, double *matrix);

/* The filter that scales Chebyshev mode k by factors[k], for k < n. */
void modal_filter_matrix(int n, const double *factors, double *matrix);

/* The filter that interpolates to the Lobatto points of a lower `degree` and back, which keeps the end
 * values. */
void nodal_filter_matrix(const Basis *basis, int degree, double *matrix);
