/* From a case to a mesh. */
#pragma once

#include "host/case/case.h"
#include "host/mesh/mesh.h"

/* Collective. Generates or reads the mesh, connects it and partitions it; refuses more ranks than elements.
 * The mesh borrows `comm`. Release it with mesh_destroy. On failure *mesh is empty. */
DsemStatus mesh_load(const Case *settings, MPI_Comm comm, Mesh *mesh);

/* The same for a mesh that will not be run, so that a rank may have no element. */
DsemStatus mesh_load_to_inspect(const Case *settings, MPI_Comm comm, Mesh *mesh);
