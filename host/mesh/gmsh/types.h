/* Gmsh's element types and node orders, after its reference manual. */
#pragma once

#include <stdbool.h>
#include <stdint.h>

typedef enum {
    GMSH_POINT,
    GMSH_LINE,
    GMSH_TRIANGLE,
    GMSH_QUADRILATERAL,
    GMSH_TETRAHEDRON,
    GMSH_PYRAMID,
    GMSH_PRISM,
    GMSH_HEXAHEDRON,
    GMSH_FAMILIES
} GmshFamily;

enum { GMSH_MAX_NODES = 1000 };

typedef struct {
    GmshFamily family;
    int dimension, order, node_count;
    bool edges_only; /* has no nodes inside its faces, as the hexahedron of 20 nodes */
} GmshType;

/* Fills `type` from Gmsh's element type number. False for a number that is not known here. */
bool gmsh_type(int64_t number, GmshType *type);

/* The family's name for messages, such as "hexahedra". */
const char *gmsh_family_plural(GmshFamily family);

/* Sets places[m] to where Gmsh's node m of a quadrilateral or hexahedron lies, as i + (order + 1) (j + (order
 * + 1) k). Fills all (order + 1)^dimension places, of which an `edges_only` type uses the first
 * node_count. */
void gmsh_node_places(const GmshType *type, int *places);
