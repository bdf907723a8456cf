/* Factors on the eddy viscosity: wall damping and sensors. */
#pragma once

#include "kernels/models/les/closures/point.h"

KERNEL_FUNCTION real van_driest_factor(real wall_units_over_constant) {
    const real length = 1 - real_exp(-wall_units_over_constant);
    return length * length;
}

/* (l/l0)^2, where l^-n = l0^-n + (kappa d)^-n. `ratio` is l0/(kappa d). */
KERNEL_FUNCTION real mason_thomson_factor(real ratio, scalar exponent) {
    return real_exp(-2 / exponent * real_log(1 + real_exp(exponent * real_log(ratio))));
}

/* Ghiasi (2018), less its constant: small wherever the density varies along one axis only. */
KERNEL_FUNCTION real directional_wall_sensor(Vector density_gradient) {
    Vector inverse;
    UNROLLED (axis, 3)
        inverse.at[axis] = 1 / (density_gradient.at[axis] * density_gradient.at[axis] + CLOSURE_TINY);
    real sum = splat(0);
    UNROLLED (axis, 3)
        sum += 1 / (inverse.at[axis] + inverse.at[(axis + 1) % 3] + 1);
    return real_sqrt(SCALAR(1.0 / 3) * sum);
}

KERNEL_FUNCTION real magnitude_wall_sensor(Vector density_gradient) {
    const real magnitude = real_sqrt(dot(density_gradient, density_gradient));
    return magnitude / (magnitude + 1);
}

/* 1 in a vortex and 0 in a shock. The floor follows the strain, so that where the flow has neither vorticity
 * nor dilatation the result is 0, and not a ratio of rounding errors. */
KERNEL_FUNCTION real shock_sensor(const Gradients *gradients) {
    const Vector vorticity = gradients_vorticity(gradients);
    const real rotation = dot(vorticity, vorticity);
    const real dilatation = gradients_divergence(gradients);
    const real least = SCALAR(1e-10) * strain_squared(velocity_gradient(gradients)) + CLOSURE_TINY;
    return rotation / (rotation + dilatation * dilatation + least);
}
