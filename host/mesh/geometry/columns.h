/* Sums over the columns of elements of a mesh that is extruded along one axis. */
#pragma once

#include "host/mesh/mesh.h"

/* Collective. DSEM_BAD_INPUT says where the mesh is not extruded, for the caller to add the remedy. */
DsemStatus columns_check(const Mesh *mesh, int axis);

/* The same for all elements of a column. */
uint64_t column_key(const Mesh *mesh, LocalIndex element, int axis);

/* Collective. Replaces each element's `width` values by their sums over its column. */
void columns_sum(const Mesh *mesh, int axis, int width, double *values);
