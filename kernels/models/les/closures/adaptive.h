/* Smagorinsky's model with the self-adaptive length of Wu (2012), which is in Closure.coefficients. */
#pragma once

#include "kernels/models/les/closures/point.h"

KERNEL_FUNCTION real closure_adaptive(const ClosurePoint *point) {
    return strain_rate(point->gradients);
}
