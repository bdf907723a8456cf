/* The uniform grid on which spectra are taken, and the variables that they are of. */
#pragma once

#include "host/case/case.h"
#include "host/mesh/geometry/layers.h"
#include "host/scheme/lagrange.h"

/* A periodic axis with equal elements. */
typedef struct {
    Layers layers;
    int element_points, points;
    double length;
    double coordinates[LAGRANGE_MAX_POINTS]; /* of the points within an element */
} UniformAxis;

/* Collective. Refuses an axis that is not periodic with equal elements, blaming `key` of [statistics]. Start
 * from a zeroed `uniform`, and call uniform_axis_destroy whatever the status. */
DsemStatus uniform_axis_create(const Case *settings, const Mesh *mesh, const Basis *basis, int axis,
                               const char *key, UniformAxis *uniform);
void uniform_axis_destroy(UniformAxis *uniform);

/* Refuses a mesh that has holes: one with fewer elements than `product`, that of its three layer counts. */
DsemStatus require_full_box(const Case *settings, const Mesh *mesh, GlobalIndex product, const char *key);

enum { FLOW_DENSITY, FLOW_U, FLOW_V, FLOW_W, FLOW_PRESSURE, FLOW_TEMPERATURE, FLOW_VARIABLES };

/* Computes one FLOW_ variable at a point, whose conserved variables lie `step` apart. */
double flow_variable(const Gas *gas, int variable, const double *conserved, size_t step);
