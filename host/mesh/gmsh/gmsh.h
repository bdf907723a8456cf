/* Gmsh meshes: MSH 2.2 and 4.1, text and binary. */
#pragma once

#include "host/mesh/draft.h"

/* Collective. Fills the draft's elements, boundaries, face marks and periodic links from the file
 * draft->origin. A file of quadrilaterals is extruded in z. */
DsemStatus gmsh_read(Draft *draft);
