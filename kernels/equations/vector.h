/* Three-component vectors of `real`. A back end's platform.h, which defines `real`, comes before any header
 * that uses it; kernels/scheme/element.h lists what it must supply. */
#pragma once

#include "kernels/api/portable.h"

typedef struct {
    real at[3];
} Vector;

KERNEL_FUNCTION real dot(Vector left, Vector right) {
    return left.at[0] * right.at[0] + left.at[1] * right.at[1] + left.at[2] * right.at[2];
}

/* Selects without indexing, which would move the values out of a GPU's registers. */
KERNEL_FUNCTION real vector_component(Vector vector, int axis) {
    return axis == 0 ? vector.at[0] : (axis == 1 ? vector.at[1] : vector.at[2]);
}

KERNEL_FUNCTION Vector vector_zero(void) {
    const Vector zero = {{splat(0), splat(0), splat(0)}};
    return zero;
}

/* The same vector in every lane. */
KERNEL_FUNCTION Vector vector_uniform(const double components[3]) {
    const Vector vector = {
        {splat(SCALAR(components[0])), splat(SCALAR(components[1])), splat(SCALAR(components[2]))}};
    return vector;
}

KERNEL_FUNCTION Vector vector_scale(real factor, Vector vector) {
    const Vector scaled = {{factor * vector.at[0], factor * vector.at[1], factor * vector.at[2]}};
    return scaled;
}

/* base + factor * step */
KERNEL_FUNCTION Vector vector_step(Vector base, real factor, Vector step) {
    UNROLLED (axis, 3)
        base.at[axis] += factor * step.at[axis];
    return base;
}

KERNEL_FUNCTION Vector vector_subtract(Vector left, Vector right) {
    UNROLLED (axis, 3)
        left.at[axis] -= right.at[axis];
    return left;
}

KERNEL_FUNCTION Vector vector_choose(mask which, Vector if_set, Vector otherwise) {
    UNROLLED (axis, 3)
        otherwise.at[axis] = choose(which, if_set.at[axis], otherwise.at[axis]);
    return otherwise;
}

/* The part of a vector that is perpendicular to a unit normal. */
KERNEL_FUNCTION Vector vector_tangential(Vector vector, Vector normal) {
    return vector_step(vector, -dot(vector, normal), normal);
}
