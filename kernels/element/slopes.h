/* Derivatives of an element's own polynomial, which need nothing from its neighbours. */
#pragma once

#include "kernels/element/lines.h"

/* From values[variables] to slopes[3][variables], in rows of element->stride. Ends with a barrier. */
KERNEL_FUNCTION void element_slopes(const Element *element, const void *matrix, int variables, real *values,
                                    real *slopes) {
    const int step = element->stride;
    for (int d = 0; d < 3; d++) {
        const Bundle bundle = whole_bundle(element, d);
        lines_apply(element, LINE_SLOPE, (const real *)matrix, bundle, variables,
                    point_lines(element, bundle, values, step),
                    point_lines(element, bundle, slopes + d * variables * step, step), 0);
    }
    team_barrier();
}
