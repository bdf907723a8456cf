#include "host/commands/bench/cost.h"

/* Operations in the pointwise formulas of kernels/equations. */
enum {
    STATE_FLOPS = 14,
    FLUX_FLOPS = 35,
    FACE_FLOPS = 215, /* three states, Roe's flux, the penalty and the viscous half */
    CARTESIAN_STRESS_FLOPS = 45,
    STRESS_FLOPS = 150,
    UPDATE_FLOPS = 58
};

static double line_flops(int rows, int columns) {
    return rows * columns + columns;
}

double stage_flops(int n, Shape shape) {
    const int both = VARIABLES + VISCOUS_VARIABLES;
    const double line = both * (line_flops(n + 1, n) + line_flops(n, n + 1)) +
                        VARIABLES * (2 * n + line_flops(2, n)) + (n - 1) * (STATE_FLOPS + FLUX_FLOPS) +
                        2 * FACE_FLOPS;
    return 3 * line / n + (shape == SHAPE_CARTESIAN ? CARTESIAN_STRESS_FLOPS : STRESS_FLOPS) + UPDATE_FLOPS;
}

double stage_traffic(int n, Shape shape, size_t scalar_size) {
    const double volume_pass = 3 * VARIABLES;
    const double update_pass = 3 * VARIABLES + VISCOUS_VARIABLES;
    const double faces = 2.0 * SIDES * (VARIABLES + VISCOUS_VARIABLES) / n;
    const double metrics = shape == SHAPE_CURVED ? CURVED_POINT_VALUES + 1 + 9.0 * (n + 1) / n : 0;
    return (double)scalar_size * (volume_pass + update_pass + faces + metrics);
}
