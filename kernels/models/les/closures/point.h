/* What a closure sees at a solution point, and the tensor algebra that closures share. */
#pragma once

#include "kernels/equations/viscous.h"

/* Keeps 0/0 at 0. It is a normal number in single precision. */
#define CLOSURE_TINY SCALAR(1e-30)

typedef struct {
    const Gradients *gradients;
    /* The shape of the grid, left in memory because few models read it: component `axis` of Ja^d is
     * metric[(3 d + axis) metric_step]. */
    const real *metric;
    int metric_step;
    real element_width; /* volume^(1/3) */
} ClosurePoint;

typedef struct {
    Vector rows[3];
} Tensor;

KERNEL_FUNCTION Tensor velocity_gradient(const Gradients *gradients) {
    const Tensor tensor = {{gradients->velocity[0], gradients->velocity[1], gradients->velocity[2]}};
    return tensor;
}

/* A:A */
KERNEL_FUNCTION real tensor_norm_squared(Tensor tensor) {
    return dot(tensor.rows[0], tensor.rows[0]) + dot(tensor.rows[1], tensor.rows[1]) +
           dot(tensor.rows[2], tensor.rows[2]);
}

/* Scales to a norm of 1, and returns the old norm. High powers of the result stay within single precision. */
KERNEL_FUNCTION real tensor_normalise(Tensor *tensor) {
    const real norm = real_sqrt(tensor_norm_squared(*tensor) + CLOSURE_TINY);
    const real inverse = 1 / norm;
    UNROLLED (i, 3)
        tensor->rows[i] = vector_scale(inverse, tensor->rows[i]);
    return norm;
}

KERNEL_FUNCTION Vector tensor_cofactor_row(Tensor tensor, int i) {
    const Vector left = tensor.rows[(i + 1) % 3];
    const Vector right = tensor.rows[(i + 2) % 3];
    Vector row;
    UNROLLED (j, 3)
        row.at[j] =
            left.at[(j + 1) % 3] * right.at[(j + 2) % 3] - left.at[(j + 2) % 3] * right.at[(j + 1) % 3];
    return row;
}

KERNEL_FUNCTION real tensor_determinant(Tensor tensor) {
    return dot(tensor.rows[0], tensor_cofactor_row(tensor, 0));
}

KERNEL_FUNCTION real tensor_mean_diagonal(Tensor tensor) {
    return SCALAR(1.0 / 3) * (tensor.rows[0].at[0] + tensor.rows[1].at[1] + tensor.rows[2].at[2]);
}

KERNEL_FUNCTION Tensor tensor_deviator(Tensor tensor) {
    const real mean = tensor_mean_diagonal(tensor);
    UNROLLED (i, 3)
        tensor.rows[i].at[i] -= mean;
    return tensor;
}

/* 2 S:S, where S is the symmetric part. */
KERNEL_FUNCTION real strain_squared(Tensor tensor) {
    Vector normal;
    Vector shear;
    UNROLLED (i, 3) {
        normal.at[i] = tensor.rows[i].at[i];
        shear.at[i] = tensor.rows[i].at[(i + 1) % 3] + tensor.rows[(i + 1) % 3].at[i];
    }
    return 2 * dot(normal, normal) + dot(shear, shear);
}

/* |S| */
KERNEL_FUNCTION real strain_rate(const Gradients *gradients) {
    return real_sqrt(strain_squared(velocity_gradient(gradients)));
}
