/* The last step from a draft to a mesh. */
#pragma once

#include "host/mesh/draft.h"

/* Collective. Sets mesh->lower and mesh->upper to the bounding box of all ranks' nodes. */
void finish_bounds(Mesh *mesh);

/* Collective. Turns the open faces into boundary faces, drops the boundaries that have none, and fills in the
 * bounding box, the tags and the fingerprint. */
void finish_mesh(Draft *draft);
