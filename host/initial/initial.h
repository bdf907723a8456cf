/* The flow at time 0. */
#pragma once

#include "host/case/case.h"
#include "host/mesh/mesh.h"
#include "host/scheme/basis.h"

/* Collective. Fills state[mesh->count][VARIABLES][n^3] with the conserved variables that [initial] asks for.
 * They are the same on any rank count. */
DsemStatus initial_state(const Case *settings, const Mesh *mesh, const Basis *basis, double *state);
