/* Subgrid closures: their constants and kernels. */
#pragma once

#include "kernels/api/multiscale_kernels.h"

/* nu_t = C^power Delta^2 closure_NAME(point). Each row names a file of kernels/physics, which is also the
 * word that selects it; then the key that sets C, its default, the power, and the key's help. */
#define CLOSURE_MODELS(X)                                                                                    \
    X(CLOSURE_SMAGORINSKY, smagorinsky, "smagorinsky_constant", "0.1", 2, "Cs of the Smagorinsky model")     \
    X(CLOSURE_DYNAMIC, dynamic, "dynamic_limit", "0.5", 2, "The largest Cs that the dynamic model may find") \
    X(CLOSURE_WALE, wale, "wale_constant", "0.5", 2, "Cw of the WALE model")                                 \
    X(CLOSURE_VREMAN, vreman, "vreman_constant", "0.07", 1, "c of Vreman's model, about 2.5 Cs^2")           \
    X(CLOSURE_SIGMA, sigma, "sigma_constant", "1.35", 2, "C of the sigma model")                             \
    X(CLOSURE_ADAPTIVE, adaptive, "adaptive_constant", "0.1", 2,                                             \
      "The Cs that the adaptive model starts from, and its least outside the adapted layers")

#define CLOSURE_CONSTANT(constant, ...) constant,
typedef enum {
    CLOSURE_NONE,
    CLOSURE_MODELS(CLOSURE_CONSTANT) MULTISCALE_MODELS(CLOSURE_CONSTANT) CLOSURE_MODEL_COUNT
} ClosureModel;
#undef CLOSURE_CONSTANT

typedef enum { DAMPING_NONE, DAMPING_VAN_DRIEST, DAMPING_MASON_THOMSON } WallDamping;
typedef enum { WALL_SENSOR_NONE, WALL_SENSOR_DIRECTIONAL, WALL_SENSOR_MAGNITUDE } WallSensor;

/* Fills Closure.damping. */
typedef struct {
    WallDamping damping;
    Field distances;          /* to the nearest no-slip wall */
    double van_driest;        /* A+ */
    double friction_velocity; /* 0: take it from the clock's wall shear */
    double length_ratio;      /* Mason and Thomson: Cs/kappa */
    double exponent;
    WallSensor sensor;
    double sensor_constant;
    const void *slope; /* folded n by n reals */
} DampingArgs;

enum { EVERY_DIRECTION = 7 };

/* Fills Closure.coefficients. The matrices are folded n by n reals. */
typedef struct {
    const void *test_filter, *slope, *mean;
    int averaged; /* bit d: along direction d */
    double ratio_squared;
    bool finds_prandtl;
} DynamicArgs;

enum { COEFFICIENT_OF_MOMENTUM, COEFFICIENT_OF_HEAT, COEFFICIENTS };
/* A further row, if a model finds Yoshizawa's (2/3) C_I Delta^2 too. */
enum { COEFFICIENT_OF_PRESSURE = COEFFICIENTS };

/* An eddy viscosity grows with the strain, so a disturbance feels up to twice the usual 4/3 of it. */
#define EDDY_STIFFNESS (8.0 / 3)

typedef struct {
    ClosureModel model;
    ClosureModel formula; /* the row of CLOSURE_MODELS that gives the rate; with none, the rate is 1 */
    bool shock_sensor;
    double constant; /* C^power */
    double inverse_prandtl;
    double yoshizawa;

    /* These three are held for a whole step, and have no data unless they are needed. */
    Field coefficients;    /* C Delta^2 and C Delta^2/Pr_t, for each point or once for the element */
    Field damping;         /* what the wall damping and the wall sensor leave of the model */
    Field held;            /* a flux that is no eddy viscosity's, with the rows HELD_* */
    double held_stiffness; /* from its viscosity to a diffusivity */

    Field diffusivity; /* as the last stage found it */

    DampingArgs damping_args;
    DynamicArgs dynamic_args;
} Closure;

#define CLOSURE_KERNELS(X)                                                                                   \
    X(closure_damping, DampingArgs)                                                                          \
    X(closure_dynamic, DynamicArgs)                                                                          \
    MULTISCALE_KERNELS(X)

/* The scratch of these kernels, in rows of model->stride reals. */
enum { WALL_SENSOR_SCRATCH_ROWS = 3, DYNAMIC_SCRATCH_ROWS = 25 };
