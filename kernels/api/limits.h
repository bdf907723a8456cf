/* Sizes that host and kernels share, and where each variable lies in an array of them. */
#pragma once

enum {
    MAX_ORDER = 20,
    MAX_N = MAX_ORDER + 1 /* solution points along a line */
};

/* The conserved variables: rho, rho u, rho v, rho w and E. The viscous flux has all but the first. */
enum { DENSITY, MOMENTUM, ENERGY = MOMENTUM + 3, VARIABLES, VISCOUS_VARIABLES = VARIABLES - 1 };

/* The primitive variables: rho, u, v, w and theta = p/rho. */
enum { VELOCITY = MOMENTUM, THETA = ENERGY };

/* The rows of a viscous flux, or of the derivatives that it is made from. */
enum { VISCOUS_MOMENTUM, VISCOUS_ENERGY = VISCOUS_MOMENTUM + 3, VISCOUS_THETA = VISCOUS_ENERGY };
