/* Sizes that host and kernels share. */
#pragma once

enum {
    MAX_ORDER = 20,
    MAX_N = MAX_ORDER + 1, /* solution points along a line */
    VARIABLES = 5,         /* rho, rho u, rho v, rho w, E */
    VISCOUS_VARIABLES = 4, /* the same without rho */
    STAGES = 5
};

/* The largest real eigenvalue that the Runge-Kutta scheme bears, times dt. */
#define STABLE_DECAY 4.65
