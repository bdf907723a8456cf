/* The flow on a device, and its advance in time. All calls are collective, and return the same status on all
 * ranks; a device or network failure within a step, which other ranks cannot be told of, aborts. */
#pragma once

#include "host/device/device.h"
#include "host/io/checkpoint.h"

typedef struct Solver Solver;

/* The case and the mesh must outlive the solver. `reserve_bytes` is the device memory that this rank's caller
 * will ask for later: a run that cannot fit is refused before anything is allocated. */
DsemStatus solver_create(const Case *settings, const Mesh *mesh, int order, BackendRequest request,
                         size_t reserve_bytes, Solver **solver);
void solver_destroy(Solver *solver);

Device *solver_device(Solver *solver);
/* Both as of the last step. The solver owns them, and they stay where they are. */
const Clock *solver_clock(const Solver *solver);
const BulkFlow *solver_bulk_flow(const Solver *solver);

/* Sets the flow and readies the first step. state: [element][VARIABLES][(order + 1)^3], interpolated on the
 * device if `order` is not the solver's. `past` is the checkpoint that it came from, or NULL for time 0.
 * A state that is not physical is DSEM_BAD_INPUT. */
DsemStatus solver_start(Solver *solver, const double *state, int order, Checkpoint *past);
DsemStatus solver_read_state(Solver *solver, double *state);
/* The state, and what the models remember. */
DsemStatus solver_save(Solver *solver, Checkpoint *checkpoint);

/* One step, with the filter if it is due. DSEM_DIVERGED names step, element, position and variable. */
DsemStatus solver_step(Solver *solver);
bool solver_finished(const Solver *solver);

/* Before a kernel that calls element_gradients or reads other elements' face states: brings received and
 * boundary slots up to the present state and time. */
DsemStatus solver_share_faces(Solver *solver);
