/* From a Gmsh file's hexahedra, or its quadrilaterals extruded, to the elements of a draft. */
#pragma once

#include "host/mesh/gmsh/file.h"
#include "host/mesh/gmsh/node_directory.h"

#define GMSH_MISSING_VOLUME                                                                                  \
    "the file has no volume elements. Gmsh saves only what is in a physical group: add a Physical Volume, "  \
    "and mesh with -3."

/* A flat mesh is drawn across one axis, and extruded along the same or another. */
typedef struct {
    int drawn_normal, axis;
} GmshExtrusion;

/* Carries a point or an offset from the plane that it was drawn in to that across the extrusion. */
void gmsh_turn_plane(GmshExtrusion extrusion, const double drawn[3], double turned[3]);

/* Collective. Allocates and fills the draft's elements from the file's cells of `family`, shared evenly among
 * the ranks. Frees the file's list of those cells. For hexahedra, *extrusion turns nothing. */
DsemStatus gmsh_build_cells(Draft *draft, GmshFile *file, const NodeDirectory *nodes, GmshFamily family,
                            GmshExtrusion *extrusion);

/* The vertex number of a flat mesh's `node` in the extruded plane `layer`, which runs from 0 to the number of
 * layers. */
GlobalIndex gmsh_extruded_vertex(const Draft *draft, int64_t node, int layer);
