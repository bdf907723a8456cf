#pragma once

#include "host/mesh/draft.h"

/* Fills the draft with the case's box or blocks, mapped if it says so. */
DsemStatus generate_elements(Draft *draft);
