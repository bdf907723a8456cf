/* Truncation of a polynomial's Legendre series, which is its best fit in the mean square. */
#pragma once

/* From values at `from` to those of the first `modes` modes at `to`. The matrix is [to][from], and the points
 * lie in [0, 1]. */
void legendre_projection(int from_count, const double *from, int modes, int to_count, const double *to,
                         double *matrix);
