#include "host/scheme/projection.h"

#include "host/base/memory.h"
#include "host/scheme/lagrange.h"

/* The cardinal polynomials of `modes` Gauss points are orthogonal, so each value there is one integral. */
void legendre_projection(int from_count, const double *from, int modes, int to_count, const double *to,
                         double *matrix) {
    const int count = from_count > modes ? from_count : modes;
    double nodes[LAGRANGE_MAX_POINTS];
    double weights[LAGRANGE_MAX_POINTS];
    double kept[LAGRANGE_MAX_POINTS];
    double kept_weights[LAGRANGE_MAX_POINTS];
    points_legendre_gauss(count, nodes, weights);
    points_legendre_gauss(modes, kept, kept_weights);

    SCOPED double *given = NEW(double, count *from_count);
    SCOPED double *cardinals = NEW(double, count *modes);
    lagrange_interpolation(from_count, from, count, nodes, given);
    lagrange_interpolation(modes, kept, count, nodes, cardinals);
    SCOPED double *at_kept = NEW(double, modes *from_count);
    for (int i = 0; i < modes; i++)
        for (int j = 0; j < from_count; j++)
            for (int q = 0; q < count; q++)
                at_kept[i * from_count + j] +=
                    weights[q] / kept_weights[i] * cardinals[q * modes + i] * given[q * from_count + j];

    SCOPED double *onwards = NEW(double, to_count *modes);
    lagrange_interpolation(modes, kept, to_count, to, onwards);
    matrix_multiply(to_count, modes, from_count, onwards, at_kept, matrix);
}
