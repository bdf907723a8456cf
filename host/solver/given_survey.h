/* What the formulas of a boundary or a sponge come to on the mesh. */
#pragma once

#include "host/case/case.h"
#include "host/mesh/mesh.h"
#include "host/models/sources/keys.h"
#include "host/solver/state_range.h"

typedef struct {
    StateRange range; /* empty if the section applies nowhere */
    /* Of a boundary: the greatest speeds across it, in and out, and the greatest Mach number of the first. */
    double most_inward, most_outward, greatest_inward_mach;
} GivenSurvey;

/* Collective. Over the faces whose entry of conditions[mesh->boundary_count] is `section`. A state that
 * depends on time is taken at several times from `from` to `until`. */
GivenSurvey survey_boundary(const Case *settings, const Mesh *mesh, const BoundarySettings *const *conditions,
                            const BoundarySettings *section, double from, double until);

/* Collective. Over the points where the sponge acts. */
GivenSurvey survey_sponge(const Case *settings, const Mesh *mesh, const SpongeSettings *sponge);
