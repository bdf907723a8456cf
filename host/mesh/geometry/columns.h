/* Sums over the columns of elements of a mesh that is extruded along one axis. */
#pragma once

#include "host/mesh/mesh.h"

/* Collective. Checks that the mesh is extruded along `axis`. If not, returns DSEM_BAD_INPUT with a message
 * that says where, for the caller to add the remedy. */
DsemStatus columns_check(const Mesh *mesh, int axis);

/* A hash of the element's position across `axis`, which is the same for all elements of a column. */
uint64_t column_key(const Mesh *mesh, LocalIndex element, int axis);

/* Collective. Replaces each element's row of values[mesh->count][width] by the sum over its column. */
void columns_sum(const Mesh *mesh, int axis, int width, double *values);
