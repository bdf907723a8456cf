/* The instant that stands for an unsteady inflow, where its eddies need one mean speed. */
#pragma once

#include "host/case/case.h"
#include "host/mesh/mesh.h"

/* Collective. Sets *time to the boundary's `reference_time`, or else to a time at which its greatest speed
 * has its median value. That does not depend on when the run ends, so a longer run has the same eddies. */
DsemStatus inflow_reference_time(const Case *settings, const BoundarySettings *boundary, const Mesh *mesh,
                                 double *time);
