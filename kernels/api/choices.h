/* The Riemann solvers and boundary conditions. Each row names a file of kernels/equations and the word that
 * selects it in a case file. */
#pragma once

#define RIEMANN_SOLVERS(X)                                                                                   \
    X(RIEMANN_ROE, roe)                                                                                      \
    X(RIEMANN_ROE_ENTROPY_FIX, roe_entropy_fix)                                                              \
    X(RIEMANN_HLLC, hllc)                                                                                    \
    X(RIEMANN_RUSANOV, rusanov)

enum {
    BOUNDARY_SOLID = 1,        /* a wall: counts for forces, wall shear and wall distance */
    BOUNDARY_INSULATED = 2,    /* no heat flux */
    BOUNDARY_FRICTIONLESS = 4, /* no tangential stress */
    BOUNDARY_READS_VELOCITY = 8,
    BOUNDARY_READS_TEMPERATURE = 16,
    BOUNDARY_READS_PRESSURE = 32,
    BOUNDARY_READS_STATE = BOUNDARY_READS_VELOCITY | BOUNDARY_READS_TEMPERATURE | BOUNDARY_READS_PRESSURE
};

#define BOUNDARY_CONDITIONS(X)                                                                               \
    X(BOUNDARY_ISOTHERMAL_WALL, isothermal_wall,                                                             \
      BOUNDARY_SOLID | BOUNDARY_READS_VELOCITY | BOUNDARY_READS_TEMPERATURE)                                 \
    X(BOUNDARY_ADIABATIC_WALL, adiabatic_wall,                                                               \
      BOUNDARY_SOLID | BOUNDARY_INSULATED | BOUNDARY_READS_VELOCITY)                                         \
    X(BOUNDARY_SLIP_WALL, slip_wall, BOUNDARY_SOLID | BOUNDARY_INSULATED | BOUNDARY_FRICTIONLESS)            \
    X(BOUNDARY_SYMMETRY, symmetry, BOUNDARY_INSULATED | BOUNDARY_FRICTIONLESS)                               \
    X(BOUNDARY_FARFIELD, farfield, BOUNDARY_READS_STATE)                                                     \
    X(BOUNDARY_INFLOW, inflow, BOUNDARY_READS_STATE)                                                         \
    X(BOUNDARY_OUTFLOW, outflow, BOUNDARY_READS_PRESSURE | BOUNDARY_READS_TEMPERATURE)                       \
    X(BOUNDARY_SUPERSONIC_INFLOW, supersonic_inflow, BOUNDARY_READS_STATE)                                   \
    X(BOUNDARY_SUPERSONIC_OUTFLOW, supersonic_outflow, 0)                                                    \
    X(BOUNDARY_BLOWING_WALL, blowing_wall, BOUNDARY_SOLID | BOUNDARY_INSULATED | BOUNDARY_READS_STATE)

#include "kernels/api/portable.h"

#define CHOICE_CONSTANT(constant, ...) constant,
typedef enum { RIEMANN_SOLVERS(CHOICE_CONSTANT) } RiemannSolver;

/* A periodic boundary is joined to its partner in the mesh, so no kernel meets one. */
typedef enum { BOUNDARY_CONDITIONS(CHOICE_CONSTANT) BOUNDARY_PERIODIC } BoundaryType;
enum { BOUNDARY_NONE = BOUNDARY_PERIODIC };

/* The BOUNDARY_ flags in the row of a BoundaryType. */
SHARED_FUNCTION int boundary_traits(int type) {
    int traits = 0;
#define TRAITS_IF_CHOSEN(constant, name, flags) traits |= type == (constant) ? (flags) : 0;
    BOUNDARY_CONDITIONS(TRAITS_IF_CHOSEN)
#undef TRAITS_IF_CHOSEN
    return traits;
}

/* Whether the boundary is a wall with friction. A modelled wall counts, by its type in the case. */
SHARED_FUNCTION bool boundary_is_no_slip(int type) {
    return (boundary_traits(type) & (BOUNDARY_SOLID | BOUNDARY_FRICTIONLESS)) == BOUNDARY_SOLID;
}
