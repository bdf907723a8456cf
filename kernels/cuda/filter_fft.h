/* The modal filter's steps between cuFFT's transforms. A cosine transform is the Fourier transform of the
 * line reordered as q0, q2, q4, ..., q3, q1, with each mode then turned by a quarter of a point's phase. */
#pragma once

#include "kernels/cuda/team.h"
#include "kernels/models/filter/kernels.h"

/* Copies between `values`, in the natural order, and the reordered lines of one direction. */
KERNEL_FUNCTION void move_lines(const Element *element, int direction, real *values, real *lines,
                                bool to_lines) {
    const int n = element->n;
    const int points = element_points(element);
    const Lines natural = point_lines(element, whole_bundle(element, direction), values, points);
    FOR_EACH_3D (place, n, a, n, b, n) {
        real *value = lines_at(natural, 2 * place < n ? 2 * place : 2 * (n - place) - 1, a, b);
        real *in_line = lines + element_point(element, place, a, b);
        if (to_lines)
            conserved_store(in_line, points, conserved_load(value, points));
        else
            conserved_store(value, points, conserved_load(in_line, points));
    }
}

/* Moves one element's values as FilterTurnArgs describes. `scratch` holds [VARIABLES][n^3]. */
KERNEL_FUNCTION void kernel_filter_turn(const Element *element, const FilterTurnArgs *args, real *scratch) {
    const int points = element_points(element);
    real *lines = (real *)args->lines + (size_t)(element->index - args->first_pack) * VARIABLES * points;
    if (args->before == NO_DIRECTION)
        filter_begin(element, scratch, points);
    else
        move_lines(element, args->before, scratch, lines, false);
    team_barrier();
    if (args->after == NO_DIRECTION)
        filter_finish(element, &args->filter, scratch, points);
    else
        move_lines(element, args->after, scratch, lines, true);
}

struct alignas(2 * sizeof(scalar)) Mode {
    scalar real_part, imaginary_part;
};

/* Multiplies one complex Fourier mode by its gains, in place. */
KERNEL_FUNCTION void kernel_filter_modes(const Domain *domain, const FilterModesArgs *args, int64_t item) {
    const auto gain = args->gains[(unsigned)item % (unsigned)(domain->n / 2 + 1)];
    Mode *modes = (Mode *)args->spectra;
    const Mode mode = modes[item];
    modes[item] = {SCALAR(gain.real_part) * mode.real_part + SCALAR(gain.mixed) * mode.imaginary_part,
                   SCALAR(gain.mixed) * mode.real_part + SCALAR(gain.imaginary_part) * mode.imaginary_part};
}
