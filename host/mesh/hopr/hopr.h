/* Meshes in the HDF5 format of HOPR and PyHOPE. */
#pragma once

#include "host/mesh/draft.h"

DsemStatus hopr_read(Draft *draft);
