/* A case file, parsed and checked. The same on all ranks. */
#pragma once

#include "host/case/settings.h"

struct Case {
    SectionHeader header; /* of [case] */
    CaseSource *written;
    char *path;
    char *title; /* by default the file's name */

    GasSettings gas;
    SchemeSettings scheme;
    MeshSettings mesh;
    BlockSettings *blocks;
    int block_count;
    BoundarySettings *boundaries;
    int boundary_count;
    TimeSettings time;
    OutputSettings output;
};

/* The settings that `table` has filled, which the case owns. For a labelled section they are an array of
 * case_section_count items, or NULL if the case has none. */
void *case_settings(const Case *whole, const KeyTable *table);

/* How many of the case's sections take the keys of `table`. */
int case_section_count(const Case *whole, const KeyTable *table);

/* The order that the run has at `time`: one of scheme.start_orders, or scheme.order. */
int scheme_order_at(const SchemeSettings *scheme, double time);

/* The default [mesh], for a mesh file that no case describes. Borrows `file`. */
MeshSettings mesh_settings_of_file(char *file);

/* Sets the block's vertices to the corners of a box. */
void block_set_box(BlockSettings *block, const double lower[3], const double upper[3]);
