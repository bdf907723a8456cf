/* Finds the elements that hold given points. */
#pragma once

#include "host/mesh/mesh.h"

enum { NOT_IN_MESH = -1 };

typedef struct {
    double point[3];
    GlobalIndex element; /* the same on all ranks and rank counts; or NOT_IN_MESH */
    double reference[3]; /* in that element, on the rank that owns it */
} Location;

/* Collective. Fills `element` and `reference` of each location from its `point`, which must be the same on
 * all ranks. Of several elements that share a point, the first takes it. A point that is outside by less than
 * a thousandth of an element moves onto it, since a curved wall's polynomial only comes near the true
 * surface. */
void locate_points(const Mesh *mesh, int count, Location *locations);
