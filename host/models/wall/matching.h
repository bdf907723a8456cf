/* Where each point of the modelled walls reads the flow.
 *
 * A rank's samples are one for each of its own wall points, and then the shared ones: those of all ranks that
 * are taken on one rank and needed on another. */
#pragma once

#include "host/base/records.h"
#include "host/case/case.h"
#include "host/mesh/mesh.h"
#include "host/scheme/basis.h"
#include "kernels/models/wall/arguments.h"

typedef struct {
    LocalIndex element;
    double reference[3];
    int64_t sample;
} MatchingPoint;

typedef struct {
    Records points;  /* WallPoint: [face][a + n b] */
    Records matches; /* MatchingPoint: those in this rank's elements, whoever needs them */
    int64_t shared_count;
} Matching;

/* Collective. Finds the matching point of every point of `faces`, which holds this rank's modelled wall faces
 * as LocalIndex values of SIDES * element + side. `conditions` has an entry for each boundary of the mesh.
 * Call matching_destroy whatever the status. */
DsemStatus matching_create(const Mesh *mesh, const Basis *basis, const BoundarySettings *const *conditions,
                           const Records *faces, Matching *matching);
void matching_destroy(Matching *matching);

#define SCOPED_MATCHING __attribute__((cleanup(matching_destroy))) Matching
