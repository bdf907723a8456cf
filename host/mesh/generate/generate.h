/* Meshes that the case file itself describes: a box, or structured blocks. */
#pragma once

#include "host/mesh/draft.h"

/* Collective. Fills the draft with this rank's share of the case's box or blocks, stretched and mapped as it
 * says. */
DsemStatus generate_elements(Draft *draft);
