#include "host/models/inflow/profile.h"

#include "host/base/memory.h"

static double chord_slope(const Knot *from) {
    return (from[1].value - from[0].value) / (from[1].height - from[0].height);
}

/* Fritsch and Butland's weighted harmonic mean of the two chords. */
static double slope_at(const Curve *curve, int index) {
    const Knot *knot = curve->knots + index;
    if (index == 0 || index == curve->count - 1)
        return chord_slope(index == 0 ? knot : knot - 1);
    const double below = chord_slope(knot - 1);
    const double above = chord_slope(knot);
    if (below * above <= 0)
        return 0;
    const double weight = (1 + (knot[1].height - knot[0].height) / (knot[1].height - knot[-1].height)) / 3;
    return 1 / (weight / below + (1 - weight) / above);
}

double curve_at(const Curve *curve, double height, double if_empty) {
    if (curve->count == 0)
        return if_empty;
    const Knot *knots = curve->knots;
    int low = 0;
    int high = curve->count - 1;
    if (height <= knots[low].height || height >= knots[high].height)
        return knots[height <= knots[low].height ? low : high].value;
    while (high - low > 1) {
        const int middle = (low + high) / 2;
        *(knots[middle].height <= height ? &low : &high) = middle;
    }
    const double width = knots[high].height - knots[low].height;
    const double t = (height - knots[low].height) / width;
    const double chord = chord_slope(knots + low);
    const double bend = (1 - t) * (slope_at(curve, low) - chord) - t * (slope_at(curve, high) - chord);
    return knots[low].value + width * t * (chord + (1 - t) * bend);
}

Knot *curve_reset(Curve *curve, int count) {
    free(curve->knots);
    curve->count = count;
    curve->knots = NEW(Knot, count);
    return curve->knots;
}

void profile_destroy(Profile *profile) {
    for (int i = 0; i < CURVES; i++)
        free(profile->of[i].knots);
    *profile = (Profile){0};
}
