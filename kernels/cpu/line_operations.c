#include "kernels/cpu/line_operations.h"

/* Registers that a line does not need for its own values hold part of the matrix. */
KERNEL_FUNCTION int spare_registers(LineOperation operation, int n) {
    const int spare = VECTOR_REGISTERS - line_columns(operation, n) - 3 - (operation == LINE_ACCUMULATE);
    const int entries = folded_size(line_rows(operation, n), line_columns(operation, n));
    return operation == LINE_ENDS && entries < VECTOR_REGISTERS - 4 ? entries
                                                                    : (spare < entries ? spare : entries);
}

KERNEL_FUNCTION void apply_to_plane(LineOperation operation, int n, const real *matrix, int variables,
                                    Lines from, Lines to, scalar keep, PrefetchQueue *queue) {
    real cached[VECTOR_REGISTERS];
    const LineMatrix entries = {matrix, cached, spare_registers(operation, n)};
    _Pragma("GCC unroll 32") for (int i = 0; i < entries.cached_count; i++) cached[i] =
        loaded_once(matrix + i);
    for (int v = 0; v < variables; v++, from.data += from.variable, to.data += to.variable) {
        if (operation != LINE_ENDS)
            prefetch_turn(queue);
        const real *source = from.data;
        real *destination = to.data;
        _Pragma("GCC unroll 1") for (int a = n; a > 0; a--, source += from.a, destination += to.a)
            line_multiply_cached(operation, n, entries, source, from.along, destination, to.along, keep);
    }
}

/* clang-format off */
#define EACH_N(X) X(2) X(3) X(4) X(5) X(6) X(7) X(8) X(9) X(10) X(11) X(12) X(13) X(14) X(15) X(16) X(17) \
                  X(18) X(19) X(20) X(21)
#define EACH_OPERATION(X, n) X(LINE_INTERPOLATE, n) X(LINE_ENDS, n) X(LINE_DIFFERENTIATE, n) \
                             X(LINE_ACCUMULATE, n) X(LINE_FILTER, n) X(LINE_SLOPE, n) \
                             X(LINE_INNER_EDGES, n) X(LINE_MODES, n)
/* clang-format on */

#define DEFINE(operation, n)                                                                                 \
    static void plane_##operation##_##n(const real *matrix, int variables, const Lines *from,                \
                                        const Lines *to, scalar keep, PrefetchQueue *queue) {                \
        apply_to_plane(operation, n, matrix, variables, *from, *to, keep, queue);                            \
    }
#define DEFINE_ALL(n) EACH_OPERATION(DEFINE, n)
EACH_N(DEFINE_ALL)

#define ENTRY(operation, n) [n][operation] = plane_##operation##_##n,
#define ENTRIES(n) EACH_OPERATION(ENTRY, n)
const PlaneOperation IN_PRECISION(plane_operations)[MAX_N + 1][LINE_OPERATIONS] = {EACH_N(ENTRIES)};
