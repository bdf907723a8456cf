/* From a position to an element's reference coordinates. */
#pragma once

#include "host/mesh/mesh.h"

typedef struct {
    double miss[3];   /* from where the search ended to the point */
    double beyond[3]; /* the same in reference coordinates */
} NearestPoint;

/* Newton's iteration from `reference`, held inside the element. */
NearestPoint geometry_nearest_point(const Mesh *mesh, LocalIndex element, const double point[3],
                                    double reference[3]);

void geometry_position(const Mesh *mesh, LocalIndex element, const double reference[3], double position[3]);
