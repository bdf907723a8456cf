/* The mesh's boundaries, as the outputs know them. */
#pragma once

#include "host/monitors/monitor.h"

/* Whether the boundary is a wall of any kind, slip walls too. */
bool boundary_is_solid(const Device *device, int boundary);

/* The boundary's name, which the caller frees. A mesh file may repeat one, so the second and later get `#2`,
 * `#3` ... after it. */
char *boundary_label(const Mesh *mesh, int boundary);

/* Sets the summary's member `boundaries` to the list of those labels, which the boundary numbers in other
 * files index. */
void boundaries_summarise(const Mesh *mesh, cJSON *summary);
