/* What a Gmsh file holds, scattered over the ranks. */
#pragma once

#include "host/mesh/draft.h"
#include "host/mesh/gmsh/scanner.h"
#include "host/mesh/gmsh/types.h"

enum { GMSH_REPEAT = -1 };

/* A line, quadrilateral or hexahedron: a run of words in the list of its dimension. */
typedef struct {
    int64_t node_count, tag;
    int64_t serial; /* within its dimension; GMSH_REPEAT where it stands again for another physical group */
    int64_t entity, physical;
    int64_t nodes[];
} GmshElement;

enum { GMSH_ELEMENT_WORDS = sizeof(GmshElement) / sizeof(int64_t), GMSH_NODE_LIST = 0 };

typedef struct {
    int32_t number;
    char name[SCAN_WORD_CAPACITY];
} GmshGroup;

typedef struct {
    int dimension;
    SurfaceLink link;
    int64_t samples[2][2]; /* the first and last pair of nodes, as from and to; 0 if there is none */
} GmshLink;

typedef struct {
    int64_t counts[GMSH_FAMILIES];
    GmshType types[GMSH_FAMILIES]; /* of the first of each family */
    bool mixed[GMSH_FAMILIES];     /* there are other types too */
    int64_t partitions;            /* that the mesh was cut into; 0 if the file does not say */
    int32_t first_partition;       /* that an element is in, or 0 */
    bool has_other_partitions;
    bool has_volumes; /* the geometry does, whether or not their elements were saved */
} GmshCensus;

typedef struct {
    Records lists[4]; /* this rank's TaggedNode, then its elements of dimension 1, 2 and 3 */

    /* The same on all ranks. */
    GmshCensus census;
    Records groups[3]; /* GmshGroup: the physical groups of dimension 1 and 2, in order of number */
    Records links;     /* GmshLink */
} GmshFile;

void gmsh_file_destroy(GmshFile *file);

/* The index in the sorted list `groups` at which the group with that number is, or would go. */
size_t gmsh_group_place(const Records *groups, int64_t number);

/* The element after `previous` in a list, the first for NULL, and NULL after the last. */
const GmshElement *gmsh_next_element(const Records *list, const GmshElement *previous);
