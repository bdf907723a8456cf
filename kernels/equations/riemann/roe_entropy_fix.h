/* Roe's solver with Harten's fix on the acoustic waves, which rules out expansion shocks. */
#pragma once

#include "kernels/equations/riemann/roe.h"

KERNEL_FUNCTION Waves riemann_roe_entropy_fix_waves(const Gas *gas, const RiemannProblem *problem) {
    return riemann_roe_waves(gas, problem);
}

KERNEL_FUNCTION Conserved riemann_roe_entropy_fix(const Gas *gas, const RiemannProblem *problem,
                                                  Waves waves) {
    return roe_flux(gas, problem, waves, true);
}
