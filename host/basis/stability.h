/* The largest stable step, from a Fourier analysis of the scheme. */
#pragma once

#include "host/basis/basis.h"
#include "kernels/api/model.h"

/* `penalty` is the constant C. Eddy viscosity has no penalty, and so a limit of its own. */
StabilityLimits stability_limits(const Basis *basis, double penalty, RiemannSolver riemann);
