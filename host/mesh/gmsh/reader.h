/* Reads a Gmsh file from end to end. */
#pragma once

#include "host/mesh/gmsh/file.h"

/* Collective. Destroy the result whatever the status. */
DsemStatus gmsh_file_read(const char *path, MPI_Comm comm, GmshFile *file);
