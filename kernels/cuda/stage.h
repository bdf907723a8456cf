/* A Runge-Kutta stage, with its halo exchanges behind the work on interior elements. */
#pragma once

#include "kernels/cuda/context.h"

/* These are the members of BackendTable of the same names; see kernels/api/backend.h. The first also chooses
 * the kernels for the order, and allocates the halo's send buffer. */
DsemStatus cuda_attach(Backend *backend, const Domain *domain, const ExchangePlan *plan);
DsemStatus cuda_stage(Backend *backend, const StageArgs *args);
DsemStatus cuda_pass(Backend *backend, Pass pass, const StageArgs *args);
DsemStatus cuda_exchange(Backend *backend, void *state_slots);
DsemStatus cuda_exchange_corners(Backend *backend, CornerSlot *slots);

/* Marks the troubled elements among the packs from `first` up to `end`, if the case has subcells. */
DsemStatus cuda_sense_subcells(Backend *backend, int first, int end);
