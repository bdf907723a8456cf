/* Gmsh meshes: MSH 2.2 and 4.1, text and binary. */
#pragma once

#include "host/mesh/draft.h"

DsemStatus gmsh_read(Draft *draft);
