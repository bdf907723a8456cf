/* Which boundaries a word of the case file stands for. */
#pragma once

#include "host/case/case.h"
#include "host/mesh/mesh.h"

/* Fills chosen[mesh->boundary_count]. It is set for the boundaries with exactly that name; failing those,
 * with that name in any letter case; failing those, with that number. Clears the others. False if there is
 * none. */
bool boundaries_called(const Mesh *mesh, const char *word, bool *chosen);

/* The same for a word that `key` of a section holds, or its label if `key` is NULL. A word that names no
 * boundary is bad input, blamed on that key. */
DsemStatus boundaries_require(const Mesh *mesh, const SectionHeader *section, const char *key,
                              const char *word, bool *chosen);

/* Whether this is [boundary.default]. */
bool is_default_section(const BoundarySettings *section);

/* Fills by_boundary[mesh->boundary_count] with each boundary's section: by name, by number, or the default.
 * A boundary without one, or a section that names none, is bad input. Needs no communication. */
DsemStatus mesh_conditions(const Case *settings, const Mesh *mesh, const BoundarySettings **by_boundary);
