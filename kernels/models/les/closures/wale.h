/* The wall-adapting local eddy viscosity of Nicoud and Ducros (1999). */
#pragma once

#include "kernels/models/les/closures/point.h"

KERNEL_FUNCTION real closure_wale(const ClosurePoint *point) {
    Tensor gradient = velocity_gradient(point->gradients);
    const real norm = tensor_normalise(&gradient);
    Tensor square;
    UNROLLED (i, 3) {
        square.rows[i] = vector_scale(gradient.rows[i].at[0], gradient.rows[0]);
        UNROLLED (k, 2)
            square.rows[i] = vector_step(square.rows[i], gradient.rows[i].at[k + 1], gradient.rows[k + 1]);
    }
    const real strain = SCALAR(0.5) * strain_squared(gradient);
    const real traceless = SCALAR(0.5) * strain_squared(tensor_deviator(square));
    const real root = real_sqrt(traceless);
    return norm * traceless * root /
           (strain * strain * real_sqrt(strain) + traceless * real_sqrt(root) + CLOSURE_TINY);
}
