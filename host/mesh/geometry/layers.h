/* A mesh seen as a stack of flat layers of elements along one axis. */
#pragma once

#include "host/mesh/mesh.h"
#include "host/scheme/basis.h"

typedef struct {
    double lower, upper;
    double stations[MAX_N]; /* the coordinates of the solution points */
} Layer;

typedef struct {
    int axis, n;
    int count;
    Layer *layers; /* ascending; the same on all ranks */
    int *layer_of; /* [mesh->count] */
} Layers;

/* Collective. Finds the layers along `axis`. If the mesh is not layered, returns DSEM_BAD_INPUT with a
 * message that says where, for the caller to add the remedy. Call layers_destroy whatever the status. */
DsemStatus layers_find(const Mesh *mesh, const Basis *basis, int axis, Layers *layers);
void layers_destroy(Layers *layers);

/* Whether the solution points lie symmetrically about the middle of the stack. */
bool layers_are_mirrored(const Layers *layers);

/* Whether all layers are equally thick, with no gaps and no stretching inside. */
bool layers_are_uniform(const Layers *layers, const Basis *basis);

/* Returns the layer that holds a coordinate, the upper one on a face, or -1 outside the mesh. Fills
 * weights[n], which interpolate from that layer's solution points to the coordinate. */
int layers_locate(const Layers *layers, double coordinate, double *weights);

static inline char axis_letter(int axis) {
    return "xyz"[axis];
}
