/* Every kernel that the host can launch by name. kernels/element defines, for each row X(name, Args),
 *
 *     void kernel_name(const Element *element, const Args *args, real *scratch)    an element kernel
 *     void kernel_name(const Model *model, const Args *args, int64_t item)         an item kernel
 *
 * A team of threads runs an element kernel on one pack; one thread runs an item kernel on one item. */
#pragma once

#include "kernels/api/adaptive_kernels.h"
#include "kernels/api/bench_kernels.h"
#include "kernels/api/closure_kernels.h"
#include "kernels/api/inflow_kernels.h"
#include "kernels/api/output_kernels.h"
#include "kernels/api/shock_kernels.h"
#include "kernels/api/statistics_kernels.h"
#include "kernels/api/step_kernels.h"
#include "kernels/api/wall_model_kernels.h"

#define ELEMENT_KERNELS(X)                                                                                   \
    STEP_KERNELS(X)                                                                                          \
    STATISTICS_KERNELS(X)                                                                                    \
    OUTPUT_KERNELS(X)                                                                                        \
    CLOSURE_KERNELS(X)                                                                                       \
    SHOCK_KERNELS(X)                                                                                         \
    ADAPTIVE_KERNELS(X)                                                                                      \
    BENCH_KERNELS(X)
#define ITEM_KERNELS(X)                                                                                      \
    STEP_ITEM_KERNELS(X)                                                                                     \
    STATISTICS_ITEM_KERNELS(X)                                                                               \
    OUTPUT_ITEM_KERNELS(X)                                                                                   \
    SHOCK_ITEM_KERNELS(X)                                                                                    \
    INFLOW_ITEM_KERNELS(X)                                                                                   \
    WALL_MODEL_ITEM_KERNELS(X)                                                                               \
    ADAPTIVE_ITEM_KERNELS(X)

#define KERNEL_CONSTANT(name, Args) KERNEL_##name,
typedef enum { ELEMENT_KERNELS(KERNEL_CONSTANT) ELEMENT_KERNEL_COUNT } ElementKernel;
typedef enum { ITEM_KERNELS(KERNEL_CONSTANT) ITEM_KERNEL_COUNT } ItemKernel;
#undef KERNEL_CONSTANT

/* The state at the flux points of one direction, in reals. */
SHARED_FUNCTION int flux_states_scratch(int n) {
    return VARIABLES * (n + 1) * n * n;
}

/* Scratch, in reals, that element_gradients needs. Its result is the first GRADIENT_VALUES n^3 of them. */
enum { GRADIENT_VALUES = 12 };
SHARED_FUNCTION int gradients_scratch(int n) {
    return GRADIENT_VALUES * n * n * n + flux_states_scratch(n);
}

/* For a kernel that then keeps `sums` wide values for each of n^2 lines, after the gradients. */
SHARED_FUNCTION int line_sums_scratch(int n, int sums, size_t scalar_size) {
    const int with_sums = (GRADIENT_VALUES * n + sums * (int)(sizeof(double) / scalar_size)) * n * n;
    return with_sums > gradients_scratch(n) ? with_sums : gradients_scratch(n);
}
