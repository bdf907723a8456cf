/* When something that recurs in flow time is due. */
#pragma once

#include <math.h>
#include <stdbool.h>

/* Whether a multiple of `interval` lies in (before, after], allowing for rounding in the time. */
static inline bool interval_crossed(double interval, double before, double after) {
    const double slack = 1e-6 * (after - before);
    return interval > 0 && floor((after + slack) / interval) > floor((before + slack) / interval);
}
