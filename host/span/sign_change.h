/* Bisection. */
#pragma once

#include <stdbool.h>

/* Where a function changes sign between two arguments at which its signs differ, by a root or a jump. */
static inline double sign_change(double (*function)(const void *context, double at), const void *context,
                                 double low, double high) {
    enum { HALVINGS = 52 };
    const bool starts_positive = function(context, low) > 0;
    for (int i = 0; i < HALVINGS; i++) {
        const double middle = (low + high) / 2;
        *((function(context, middle) > 0) == starts_positive ? &low : &high) = middle;
    }
    return (low + high) / 2;
}
