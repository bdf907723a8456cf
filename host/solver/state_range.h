/* The extremes of a set of flow states, to compare what a case gives in one place with what it gives in
 * another. */
#pragma once

#include "host/base/parallel.h"
#include "kernels/api/gas.h"
#include "kernels/api/limits.h"

enum { RANGE_OF_DENSITY, RANGE_OF_PRESSURE, RANGE_OF_TEMPERATURE, RANGE_OF_SPEED, RANGE_OF_MACH, RANGES };

typedef struct {
    double least[RANGES], most[RANGES]; /* least > most while it is empty */
} StateRange;

StateRange state_range_empty(void);

/* Widens the range to hold rho, u, v, w and theta. A state that is not physical is left out. */
void state_range_include(StateRange *range, const Gas *gas, const double primitives[VARIABLES]);

/* The range of conserved[elements][VARIABLES][points], on this rank. */
StateRange state_range_of(const Gas *gas, LocalIndex elements, int64_t points, const double *conserved);

/* Collective. Widens every rank's range to hold those of all ranks. */
void state_range_merge(StateRange *range, MPI_Comm comm);
