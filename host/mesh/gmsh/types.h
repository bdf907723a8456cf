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

/* False for a number that is no type known here. */
bool gmsh_type(int64_t number, GmshType *type);

const char *gmsh_family_plural(GmshFamily family);

/* Where each node of a quadrilateral or hexahedron lies: i + (order + 1) (j + (order + 1) k). Fills all
 * places, of which a type with nodes on its edges only uses the first. */
void gmsh_node_places(const GmshType *type, int *places);
