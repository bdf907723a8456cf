/* Shock capturing: constants and kernels. */
#pragma once

#include "kernels/api/face_orientation.h"
#include "kernels/api/field.h"
#include "kernels/api/limits.h"

typedef struct {
    /* The diffusivity along an edge of an element is this speed times the point spacing there. It is frozen
     * for a whole step, and has no data unless there is an entropy viscosity. */
    Field speed;
    double conduction; /* conductivity of theta per viscosity */
    double stiffness;  /* the larger diffusivity, of momentum or of heat, over that of momentum */
} Shock;

/* Gives all corners of an element the speed that it asks for. */
typedef struct {
    const void *slope; /* folded n by n reals */
    double sensitivity, compression, cap;
    bool ducros;
    CornerSlot *corners;
} ShockSensorArgs;

/* One item a corner of each position, which takes the largest value across its three faces. */
typedef struct {
    const CornerSlot *from;
    CornerSlot *to;
} ShockSpreadArgs;

/* Spreads the corners a last time, and interpolates between them into Shock.speed. */
typedef struct {
    const CornerSlot *corners;
    const double *coordinates; /* [n], of the solution points */
} ShockSpeedArgs;

/* The positivity limiter cannot keep a larger share of the mean, since its quick test assumes this. */
#define HIGHEST_POSITIVITY_FLOOR 0.2

typedef struct {
    double floor;    /* the share of the element's mean density and pressure that every point keeps */
    double lebesgue; /* the most that interpolation to the flux points can magnify a deviation */
} PositivityArgs;

enum { ELEMENT_CORNERS = 8 };

/* The sensor's scratch is these rows of domain->stride reals, and then flux_states_scratch. */
enum {
    SENSOR_DERIVATIVES = 0,                                         /* [direction]: of u, v, w and theta */
    SENSOR_DIVERGENCE = SENSOR_DERIVATIVES + 3 * VISCOUS_VARIABLES, /* of the inviscid flux, times J */
    SENSOR_ENTROPY = SENSOR_DIVERGENCE + VARIABLES,
    SENSOR_ENTROPY_SLOPES = SENSOR_ENTROPY + 1, /* [direction] */
    SENSOR_ROWS = SENSOR_ENTROPY_SLOPES + 3
};

#define SHOCK_KERNELS(ELEMENT, ITEM)                                                                         \
    ELEMENT(shock_sensor, ShockSensorArgs)                                                                   \
    ELEMENT(shock_speed, ShockSpeedArgs)                                                                     \
    ELEMENT(positivity, PositivityArgs)                                                                      \
    ITEM(shock_spread, ShockSpreadArgs)
