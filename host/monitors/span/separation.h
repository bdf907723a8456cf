/* Where the mean shear along the walls changes sign. The flow separates where the shear on both sides points
 * towards the place, and attaches where it points away, whichever way the wall is walked. */
#pragma once

#include "host/monitors/span/wall_lines.h"

typedef struct {
    int piece;
    bool separates;
    WallPlace place, error;
} ShearZero;

/* Finds the zeros of friction[segment][n], the shear along the pieces. Values up to `noise` in size have no
 * sign. Returns the ShearZero records of piece after piece, in order along each, with `error` unset. Release
 * them with records_clear. */
Records separation_find(const WallLines *lines, const double *friction, double noise);

/* The zero among `zeros` that is of the same piece and kind as `like`, and nearest to it; or NULL. */
const ShearZero *separation_nearest(const Records *zeros, const ShearZero *like);

/* A stretch of wall whose shear points against the first coordinate. */
typedef struct {
    double length;                              /* in that coordinate; 0 if there is no such stretch */
    const ShearZero *separation, *reattachment; /* NULL where the wall ends first */
} Backflow;

enum { ANY_BOUNDARY = -1 };

/* The longest backflow on `boundary`, or on ANY_BOUNDARY, that has a zero at one end or both. It points into
 * `zeros`. */
Backflow separation_longest(const WallLines *lines, const Records *zeros, int boundary);
