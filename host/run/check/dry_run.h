/* Tries the start of a case on the CPU, at its final order, and writes nothing. */
#pragma once

#include "host/case/case.h"
#include "host/mesh/mesh.h"
#include "host/run/check/shear_guard.h"
#include "host/solver/state_range.h"

typedef struct {
    double rate; /* 1/dt at cfl = 1, for the initial field */
    /* A grid too large to hold is tried on its thinnest elements and an even spread of the others, with no
     * eddy viscosity, isotropic turbulence or monitors. */
    bool is_whole;
    GlobalIndex elements;
    WorstShear shear; /* zero unless the guard against false transition applies */
    StateRange range; /* of the initial field */
} DryRun;

/* Collective. Sets up a solver with the initial field, fills `dry_run`, and frees the solver. Fails as the
 * start of a run would. */
DsemStatus dry_run_start(const Case *settings, const Mesh *mesh, DryRun *dry_run);
