/* The guard against false transition. A laminar shear that is coarsely resolved grows noise by itself, on
 * either set of flux points; docs/method.md has the analysis. */
#pragma once

#include "host/solver/solver.h"

/* The shear Reynolds number S (h/n)^2/nu above which that can happen. */
#define SAFE_SHEAR_REYNOLDS 8.0

typedef struct {
    double reynolds;     /* the largest at any point */
    GlobalIndex element; /* its number, as the mesh's source knows it */
    double position[3];
} WorstShear;

/* Whether the case starts from a smooth, viscous flow that it neither trips nor filters. */
bool shear_guard_applies(const Case *settings);

/* Collective, with the same result on all ranks. Measures the solver's present state. */
DsemStatus shear_guard_measure(Solver *solver, WorstShear *worst);

/* Collective. Gives every rank the worst of all. */
void shear_guard_agree(MPI_Comm comm, WorstShear *worst);

/* Logs a warning with the remedies, if `worst` is above the safe value. */
void shear_guard_warn(const WorstShear *worst);
