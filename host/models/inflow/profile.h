/* Means, stresses and lengths against the height. Means are multiples of the boundary's given state, and
 * stresses of its speed squared. */
#pragma once

#include "host/case/case.h"
#include "host/models/inflow/keys.h"

enum {
    CURVE_VELOCITY, /* [3] */
    CURVE_DENSITY = CURVE_VELOCITY + 3,
    CURVE_TEMPERATURE,
    CURVE_STRESS,                           /* [STRESSES] */
    CURVE_LENGTH = CURVE_STRESS + STRESSES, /* [3] */
    CURVES = CURVE_LENGTH + 3
};

typedef struct {
    double height, value;
} Knot;

typedef struct {
    int count;   /* 0 for a quantity that is not given */
    Knot *knots; /* by rising height */
} Curve;

typedef struct {
    Curve of[CURVES];
} Profile;

/* Interpolates with a cubic that does not overshoot the knots, and keeps the end values beyond them. Returns
 * `if_empty` for a curve with no knots. */
double curve_at(const Curve *curve, double height, double if_empty);

/* Replaces the knots by `count` zeroed ones, and returns them to be filled in. The curve owns them. */
Knot *curve_reset(Curve *curve, int count);

void profile_destroy(Profile *profile);
