/* Smagorinsky (1963). */
#pragma once

#include "kernels/models/les/closures/point.h"

KERNEL_FUNCTION real closure_smagorinsky(const ClosurePoint *point) {
    return strain_rate(point->gradients);
}
