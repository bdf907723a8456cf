/* A random velocity field with a given energy spectrum, after Rogallo (1981). */
#pragma once

#include "host/case/case.h"
#include "host/mesh/mesh.h"
#include "host/scheme/basis.h"

/* Collective. Fills velocity[mesh->count][3][n^3]. Each Fourier mode of the mesh's bounding box depends on
 * the seed and its wavenumber alone, so the field is the same on any rank count, mesh and order that resolves
 * it. */
DsemStatus isotropic_velocity(const Case *settings, const Mesh *mesh, const Basis *basis, double *velocity);
