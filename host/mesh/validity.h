/* Checks that every element's mapping has a positive Jacobian. */
#pragma once

#include "host/mesh/draft.h"

/* Collective. Refuses collapsed, flat and tangled elements, naming their tags. Renumbers left-handed ones to
 * be right-handed, and counts them in mesh.left_handed_count. */
DsemStatus check_and_orient_elements(Draft *draft);

/* Collective. Checks again the elements that are set in moved[mesh.count], and changes none. */
DsemStatus validity_check_moved(const Draft *draft, const bool *moved);
