/* From a position to an element's reference coordinates. */
#pragma once

#include "host/mesh/mesh.h"

typedef struct {
    double miss[3];   /* from where the search ended to the point */
    double beyond[3]; /* the same in reference coordinates */
} NearestPoint;

/* Finds the reference coordinates of `point` by Newton's iteration, kept within [0, 1]^3. `reference` holds
 * the first guess, and then the result. The returned miss is zero, to rounding, if the point was found inside
 * the element. */
NearestPoint geometry_nearest_point(const Mesh *mesh, LocalIndex element, const double point[3],
                                    double reference[3]);

/* Fills `position` with the point that has these reference coordinates. */
void geometry_position(const Mesh *mesh, LocalIndex element, const double reference[3], double position[3]);
