/* Reads a Gmsh file from end to end. */
#pragma once

#include "host/mesh/gmsh/file.h"

/* Collective. Rank 0 reads the file, and spreads its nodes and elements over the ranks. Call
 * gmsh_file_destroy afterwards, whatever the status. */
DsemStatus gmsh_file_read(const char *path, MPI_Comm comm, GmshFile *file);
