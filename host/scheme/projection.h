/* Truncation of a polynomial's Legendre series, which is its best fit in the mean square. */
#pragma once

/* Fills matrix[to_count][from_count], which takes a polynomial's values at the points `from` to those of its
 * first `modes` Legendre modes at the points `to`. The points lie in [0, 1]. */
void legendre_projection(int from_count, const double *from, int modes, int to_count, const double *to,
                         double *matrix);
