/* The sigma model of Nicoud, Baya Toda, Cabrit, Bose and Lee (2011). */
#pragma once

#include "kernels/models/les/closures/point.h"

/* cos(acos(cosine)/3) is 1/2 + s w, where s^2 = (1 + cosine)/2 and w^2 (2 s w + 3) = 1. That root is never
 * double, so two Newton steps from a parabola give 12 digits, with no branch and no trigonometry. */
KERNEL_FUNCTION real cosine_of_a_third(real cosine) {
    const real s = real_sqrt(real_min(real_max(SCALAR(0.5) * (1 + cosine), splat(0)), splat(1)));
    real w = SCALAR(0.57735) + s * (SCALAR(-0.10369) + s * SCALAR(0.02634));
    UNROLLED (step, 2)
        w -= (w * w * (2 * s * w + 3) - 1) / (6 * w * (s * w + 1));
    return SCALAR(0.5) + s * w;
}

KERNEL_FUNCTION real largest_singular_value_squared(Tensor tensor) {
    Tensor gram;
    UNROLLED (i, 3)
        UNROLLED (j, 3)
            gram.rows[i].at[j] = dot(tensor.rows[i < j ? i : j], tensor.rows[i < j ? j : i]);
    const Tensor deviator = tensor_deviator(gram);
    const real spread = real_sqrt(SCALAR(1.0 / 6) * tensor_norm_squared(deviator));
    const real cosine = tensor_determinant(deviator) / (2 * spread * spread * spread + CLOSURE_TINY);
    return tensor_mean_diagonal(gram) + 2 * spread * cosine_of_a_third(cosine);
}

/* Near a wall the singular values go as 1, y and y^2, and the cubic would lose the small ones to rounding.
 * So they come from the cofactors and the determinant, which keep their relative accuracy. */
KERNEL_FUNCTION real closure_sigma(const ClosurePoint *point) {
    Tensor gradient = velocity_gradient(point->gradients);
    const real norm = tensor_normalise(&gradient);
    const real first = real_sqrt(largest_singular_value_squared(gradient) + CLOSURE_TINY);
    const real per_first = 1 / first;
    Tensor cofactors;
    UNROLLED (i, 3)
        cofactors.rows[i] = tensor_cofactor_row(gradient, i);

    const real product = real_abs(tensor_determinant(gradient)) * per_first;
    const real squares = (tensor_norm_squared(cofactors) - product * product) * per_first * per_first;
    const real gap = real_sqrt(real_max(squares - 2 * product, splat(0)));
    const real second = SCALAR(0.5) * (real_sqrt(gap * gap + 4 * product) + gap);
    const real third = product / (second + CLOSURE_TINY);
    return norm * third * real_max(first - second, splat(0)) * gap * per_first * per_first;
}
