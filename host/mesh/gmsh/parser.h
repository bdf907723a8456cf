/* What the readers of MSH 2.2 and 4.1 share. All of this runs on rank 0, and a failure is left in the
 * scanner's status. */
#pragma once

#include "host/mesh/gmsh/file.h"
#include "host/mesh/gmsh/scatter.h"

typedef struct {
    Scanner scanner;
    Scatter scatter;
    GmshFile *file;
    int version;          /* 2 or 4 */
    GmshElement *element; /* being read; room for GMSH_MAX_NODES */
    Records memberships;  /* version 4: the physical groups of each entity */
} GmshParser;

/* Reads the three coordinates of node `tag`, and sends the node to a rank. */
void gmsh_read_node(GmshParser *parser, int64_t tag);

/* The element type with Gmsh's number `number`. An unknown one fails the scanner. */
GmshType gmsh_require_type(GmshParser *parser, int64_t number);

/* Counts parser->element in the census, and sends it to a rank if it is a line, quadrilateral or hexahedron.
 * `repeat` says that it was met before, in another physical group. */
void gmsh_keep_element(GmshParser *parser, const GmshType *type, bool repeat);

/* Counts the partition of an element in the census. 0 is none, and a negative one holds it as a ghost. */
void gmsh_note_partition(GmshParser *parser, int32_t partition);

/* Finds or adds a physical group. NULL for a dimension that cannot be a boundary, or after a failure. */
GmshGroup *gmsh_note_group(GmshParser *parser, int dimension, int32_t number);

/* These read the body of $Nodes (or $ParametricNodes) and of $Elements in MSH 2.2. */
void gmsh2_read_nodes(GmshParser *parser, bool parametric);
void gmsh2_read_elements(GmshParser *parser);

/* These read the body of $Entities (or $PartitionedEntities), $Nodes and $Elements in MSH 4.1. */
void gmsh4_read_entities(GmshParser *parser, bool partitioned);
void gmsh4_read_nodes(GmshParser *parser);
void gmsh4_read_elements(GmshParser *parser);
