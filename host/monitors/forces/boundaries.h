/* The mesh's boundaries, as the outputs know them. */
#pragma once

#include "host/monitors/monitor.h"

/* A wall of any kind, slip walls too. */
bool boundary_is_solid(const Device *device, int boundary);

/* Its name. A mesh file may repeat one, so the second and later get `#2`, `#3` ... after it. Free it. */
char *boundary_label(const Mesh *mesh, int boundary);

/* The member `boundaries`: what the numbers of boundaries in other files stand for. */
void boundaries_summarise(const Mesh *mesh, cJSON *summary);
