/* What a case and its mesh tell of the flow's direction, before any of it is computed. */
#pragma once

#include "host/case/case.h"
#include "host/mesh/mesh.h"

/* Each member has a value for each axis. */
typedef struct {
    /* The areas of the boundaries that face along the axis. */
    double no_slip_area[3], solid_area[3];
    bool is_open[3]; /* gas can pass at both ends */

    /* Means of the given velocities: the initial field's plus the inlets'. */
    double velocity[3], speed[3];
    double sliding[3]; /* the mean speed of the walls */

    /* Means of the source of momentum: of its steady formulas, and of the size of all. */
    double steady_push[3], push[3];
} FlowSurvey;

/* Collective. Samples the case's formulas on the mesh. The survey has the same bits on any number of ranks.
 */
DsemStatus flow_survey(const Case *settings, const Mesh *mesh, FlowSurvey *survey);
