/* Doubts about the states that a case gives to its boundaries and sponges. Both calls are collective. `flow`
 * is the range of the field that the run starts from. */
#pragma once

#include "host/case/case.h"
#include "host/mesh/mesh.h"
#include "host/solver/state_range.h"

/* Logs a warning for each state that is far from the flow's at `time`, and for each value that a boundary
 * will not use from then on. */
void given_states_warn(const Case *settings, const Mesh *mesh, const StateRange *flow, double time);

/* The first state that is far from the flow's at `time`, in sentences with the remedy; or NULL. The caller
 * frees it. */
char *given_states_mismatch(const Case *settings, const Mesh *mesh, const StateRange *flow, double time);
