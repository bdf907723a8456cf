/* The distance to the nearest wall. */
#pragma once

#include <stddef.h>

#include "host/mesh/mesh.h"

/* Collective. Fills distances[count] for this rank's points[count][3], which may lie in any rank's elements.
 * Each is the distance to the nearest curved face of the boundaries b with is_wall[b], or to a periodic image
 * of one; INFINITY if there is no such face. The bits do not depend on the rank count. Each call sends all
 * wall faces to all ranks, so make few. */
void wall_distance(const Mesh *mesh, const bool *is_wall, size_t count, const double *points,
                   double *distances);
