/* Checking the probes' positions without starting a run. */
#pragma once

#include "host/case/case.h"
#include "host/mesh/mesh.h"

/* Collective. Refuses a probe outside the mesh, as a run would. */
DsemStatus probes_check(const Case *settings, const Mesh *mesh);
