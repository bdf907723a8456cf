/* Sums over ranks that do not depend on the partition. */
#pragma once

#include <mpi.h>

#include "kernels/api/exact_sum.h"

/* Collective. Each sum becomes its total over all ranks. */
static inline void exact_reduce(MPI_Comm comm, ExactSum *sums, int count) {
    MPI_Allreduce(MPI_IN_PLACE, sums, count * EXACT_SUM_WORDS, MPI_INT64_T, MPI_SUM, comm);
}

/* Collective. Returns the total of one sum over all ranks. */
static inline double exact_total(MPI_Comm comm, ExactSum sum) {
    exact_reduce(comm, &sum, 1);
    return exact_value(&sum);
}

/* Collective. Adds the totals of `count` sums to `values`. Overwrites `sums`. */
static inline void exact_reduce_into(MPI_Comm comm, ExactSum *sums, int count, double *values) {
    exact_reduce(comm, sums, count);
    for (int i = 0; i < count; i++)
        values[i] += exact_value(&sums[i]);
}
