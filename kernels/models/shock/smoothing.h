/* Smooths the entropy viscosity: each corner takes the largest value of the elements round it, and the values
 * in between are trilinear. Three steps across faces reach all eight elements of a regular corner. */
#pragma once

#include "kernels/scheme/element.h"

/* Bit d of a corner says at which end of direction d it lies. It has a copy on each of its three faces. */
typedef struct {
    size_t slot;
    int a, b;
} CornerCopy;

KERNEL_FUNCTION CornerCopy corner_copy(size_t position, int corner, int d) {
    const CornerCopy copy = {SIDES * position + (size_t)(2 * d + (corner >> d & 1)),
                             corner >> (d == 0 ? 1 : 0) & 1, corner >> (d == 2 ? 1 : 2) & 1};
    return copy;
}

KERNEL_FUNCTION void corner_store(CornerSlot *slots, size_t position, int corner, double value) {
    UNROLLED (d, 3) {
        const CornerCopy copy = corner_copy(position, corner, d);
        slots[copy.slot].at[copy.a + 2 * copy.b] = value;
    }
}

/* The slots of boundaries stay zero. */
KERNEL_FUNCTION double corner_maximum(const Domain *domain, const CornerSlot *slots, size_t position,
                                      int corner) {
    const CornerCopy own = corner_copy(position, corner, 0);
    double largest = slots[own.slot].at[own.a + 2 * own.b];
    UNROLLED (d, 3) {
        const CornerCopy copy = corner_copy(position, corner, d);
        const FaceAcross across = domain->across[copy.slot];
        const double value =
            slots[across.slot].at[face_neighbour_point(across.orientation, 2, copy.a, copy.b)];
        largest = value > largest ? value : largest;
    }
    return largest;
}

KERNEL_FUNCTION void kernel_shock_spread(const Domain *domain, const ShockSpreadArgs *args, int64_t item) {
    const size_t position = (size_t)item / ELEMENT_CORNERS;
    const int corner = (int)(item % ELEMENT_CORNERS);
    corner_store(args->to, position, corner, corner_maximum(domain, args->from, position, corner));
}

KERNEL_FUNCTION real between(const real *ends, int step, double coordinate) {
    return ends[0] + SCALAR(coordinate) * (ends[step] - ends[0]);
}

/* Scratch: ELEMENT_CORNERS. */
KERNEL_FUNCTION void kernel_shock_speed(const Element *element, const ShockSpeedArgs *args, real *scratch) {
    const int n = element->n;
    FOR_EACH (corner, ELEMENT_CORNERS)
        FOR_EACH_LANE (lane)
            LANE(scratch[corner], lane) = SCALAR(corner_maximum(
                element->domain, args->corners, (size_t)element->index * LANES + lane, corner));
    team_barrier();
    real *speed = element_field(element, &element->domain->shock.speed);
    FOR_EACH_3D (i, n, j, n, k, n) {
        real plane[4];
        UNROLLED (corner, 4)
            plane[corner] = between(scratch + corner, 4, args->coordinates[k]);
        const real line[2] = {between(plane, 2, args->coordinates[j]),
                              between(plane + 1, 2, args->coordinates[j])};
        speed[element_point(element, i, j, k)] = between(line, 1, args->coordinates[i]);
    }
}
