/* Vreman (2004), with the grid's own width along each direction of the element. */
#pragma once

#include "kernels/models/les/closures/point.h"

/* His B is the sum of the squared minors of du/dxi, over n^4. Those minors are the cofactors of the velocity
 * gradient times Ja^d, and a sum of squares cannot round to less than zero. */
KERNEL_FUNCTION real closure_vreman(const ClosurePoint *point) {
    Tensor gradient = velocity_gradient(point->gradients);
    const real norm = tensor_normalise(&gradient);
    const real per_area = 1 / (point->element_width * point->element_width);
    real minors = splat(0);
    UNROLLED (i, 3) {
        const Vector cofactors = vector_scale(per_area, tensor_cofactor_row(gradient, i));
        UNROLLED (d, 3) {
            real minor = splat(0);
            UNROLLED (axis, 3)
                minor += cofactors.at[axis] * point->metric[(3 * d + axis) * point->metric_step];
            minors += minor * minor;
        }
    }
    return norm * real_sqrt(minors);
}
