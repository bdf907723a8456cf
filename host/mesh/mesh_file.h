/* Meshes from files. */
#pragma once

#include "host/mesh/draft.h"

/* Collective. Whether a file is a mesh and not a case, by its first bytes or else its name. */
bool mesh_file_is_mesh(const char *path, MPI_Comm comm);

/* Collective. Fills the draft from the case's mesh file, Gmsh or HOPR, as its first bytes tell. */
DsemStatus mesh_file_read(Draft *draft);
