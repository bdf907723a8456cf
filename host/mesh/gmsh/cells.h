/* From a Gmsh file's hexahedra, or its quadrilaterals extruded in z, to the elements of a draft. */
#pragma once

#include "host/mesh/gmsh/file.h"
#include "host/mesh/gmsh/node_directory.h"

#define GMSH_MISSING_VOLUME                                                                                  \
    "the file has no volume elements. Gmsh saves only what is in a physical group: add a Physical Volume, "  \
    "and mesh with -3."

/* Collective. Empties the list of the cells. */
DsemStatus gmsh_build_cells(Draft *draft, GmshFile *file, const NodeDirectory *nodes, GmshFamily family);

/* The vertex at a node of a flat mesh, on line `layer` of those that part the layers. */
GlobalIndex gmsh_extruded_vertex(const Draft *draft, int64_t node, int layer);
