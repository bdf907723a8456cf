/* What one point costs in one viscous stage, counted from the algorithm and not measured. */
#pragma once

#include "kernels/api/domain.h"

/* Floating-point operations, with n solution points along a line. A multiply-add counts as two, and a
 * division or a root as one. */
double stage_flops(int n, Shape shape);

/* Bytes, if each pass moves each of its arrays between memory and the processor once. */
double stage_traffic(int n, Shape shape, size_t scalar_size);
