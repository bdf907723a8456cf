/* The Fourier modes of an isotropic initial field. */
#pragma once

#include <complex.h>

#include "host/case/case.h"

typedef struct {
    double origin[3];
    double spacing[3]; /* of the wavenumbers along each axis */
    double shell_width;
    int last_shell;
    int reach[3];       /* the largest index of a mode along each axis */
    double *amplitudes; /* [last_shell + 1]: of each mode of a shell */
    uint64_t seed;
    double dilatational_fraction;
} IsotropicModes;

/* Collective. Shares the case's spectrum among the modes of the periodic box from `lower` to `upper`.
 * `resolved` is the largest wavenumber that the grid resolves. The caller frees modes->amplitudes, even after
 * a failure. */
DsemStatus isotropic_modes_create(const Case *settings, MPI_Comm comm, const double lower[3],
                                  const double upper[3], double resolved, IsotropicModes *modes);

/* Fills `mode` with the velocity coefficient at the wavenumbers index[d] spacing[d], or returns false if it
 * is zero. The field is the real part of the sum of mode exp(i k.(x - origin)) over all indices with index[2]
 * >= 0. */
bool isotropic_mode(const IsotropicModes *modes, const int index[3], double complex mode[3]);
