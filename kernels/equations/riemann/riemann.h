/* The flux per area through a face whose unit normal points from `left` to `right`. */
#pragma once

#include "kernels/api/choices.h"
#include "kernels/equations/riemann/hllc.h"
#include "kernels/equations/riemann/roe.h"
#include "kernels/equations/riemann/roe_entropy_fix.h"
#include "kernels/equations/riemann/rusanov.h"

KERNEL_FUNCTION Waves riemann_waves(RiemannSolver solver, const Gas *gas, const RiemannProblem *problem) {
    switch (solver) {
    default:
#define FIND(constant, name)                                                                                 \
    case constant:                                                                                           \
        return riemann_##name##_waves(gas, problem);
        RIEMANN_SOLVERS(FIND)
#undef FIND
    }
}

KERNEL_FUNCTION Conserved riemann_flux_of_waves(RiemannSolver solver, const Gas *gas,
                                                const RiemannProblem *problem, Waves waves) {
    switch (solver) {
    default:
#define SOLVE(constant, name)                                                                                \
    case constant:                                                                                           \
        return riemann_##name(gas, problem, waves);
        RIEMANN_SOLVERS(SOLVE)
#undef SOLVE
    }
}

KERNEL_FUNCTION Conserved riemann_flux(RiemannSolver solver, const Gas *gas, State left, State right,
                                       Vector normal) {
    const RiemannProblem problem = {left, right, normal};
    return riemann_flux_of_waves(solver, gas, &problem, riemann_waves(solver, gas, &problem));
}
