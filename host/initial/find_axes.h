/* Finds the stream and the wall normal of a case. */
#pragma once

#include "host/case/case.h"
#include "host/device/flow_axes.h"
#include "host/mesh/mesh.h"

/* Collective. Fills `axes` from forcing.direction, or else from the mesh, the sources and the given
 * velocities. Refuses a forcing along a direction in which the mesh is closed. */
DsemStatus flow_axes_find(const Case *settings, const Mesh *mesh, FlowAxes *axes);

/* Logs a warning if the stream is x for want of any sign, though the mesh's longest period is another. */
void flow_axes_warn_of_guess(const Mesh *mesh, const FlowAxes *axes);
