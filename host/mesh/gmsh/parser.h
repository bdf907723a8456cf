/* What the readers of the two versions share. All of this runs on rank 0. */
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

/* Reads three coordinates. */
void gmsh_read_node(GmshParser *parser, int64_t tag);

/* Fails for an unknown number. */
GmshType gmsh_require_type(GmshParser *parser, int64_t number);

/* Counts parser->element, and sends it to a rank if it can be of use. */
void gmsh_keep_element(GmshParser *parser, const GmshType *type, bool repeat);

/* Finds or adds a physical group. NULL for a dimension that cannot be a boundary, or after a failure. */
GmshGroup *gmsh_note_group(GmshParser *parser, int dimension, int32_t number);

void gmsh2_read_nodes(GmshParser *parser, bool parametric);
void gmsh2_read_elements(GmshParser *parser);

void gmsh4_read_entities(GmshParser *parser, bool partitioned);
void gmsh4_read_nodes(GmshParser *parser);
void gmsh4_read_elements(GmshParser *parser);
