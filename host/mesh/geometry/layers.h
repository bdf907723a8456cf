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

/* Collective. DSEM_BAD_INPUT says where the mesh is not layered, for the caller to add the remedy. Destroy
 * the layers even then. */
DsemStatus layers_find(const Mesh *mesh, const Basis *basis, int axis, Layers *layers);
void layers_destroy(Layers *layers);

bool layers_are_mirrored(const Layers *layers);
/* All equally thick, with no gaps and no stretching inside. */
bool layers_are_uniform(const Layers *layers, const Basis *basis);

/* The layer that holds a coordinate, the upper one on a face, and the n weights that interpolate to it.
 * Returns -1 for a coordinate outside the mesh. */
int layers_locate(const Layers *layers, double coordinate, double *weights);

static inline char axis_letter(int axis) {
    return "xyz"[axis];
}
