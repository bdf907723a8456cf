/* Meshes in the HDF5 format of HOPR and PyHOPE. */
#pragma once

#include "host/mesh/draft.h"

/* Collective. Fills the draft's elements, boundaries and periodic links from the file draft->origin. Refuses
 * mortar faces, and elements that are not hexahedra. */
DsemStatus hopr_read(Draft *draft);
