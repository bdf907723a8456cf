/* Filters as n by n matrices on the solution points of a line. */
#pragma once

#include "host/scheme/basis.h"

/* Values to the Chebyshev coefficients a_k of q = a_0/2 + sum a_k T_k. */
void chebyshev_modes_matrix(int n, double *matrix);

/* Scales Chebyshev mode k by factors[k]. */
void modal_filter_matrix(int n, const double *factors, double *matrix);

/* Interpolates to the Lobatto points of a lower degree and back, which keeps the end values. */
void nodal_filter_matrix(const Basis *basis, int degree, double *matrix);
