/* The largest stable step, from a Fourier analysis of the scheme. */
#pragma once

#include "host/scheme/basis.h"
#include "host/scheme/runge_kutta.h"
#include "kernels/api/domain.h"

/* The stable steps on elements of unit width, for unit speed or diffusivity. `penalty` is the constant C of
 * the viscous penalty. Eddy viscosity has no penalty, and so a limit of its own. */
StabilityLimits stability_limits(const Basis *basis, const TimeScheme *scheme, double penalty,
                                 RiemannSolver riemann);
