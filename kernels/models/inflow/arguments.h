/* Turbulent inflow: constants and kernels.
 *
 * The fluctuation at a face point is a sum over a few frequencies, whose amplitudes the host works out once.
 * A stage then takes one sine and cosine for each frequency, and six multiplications for each at a point. */
#pragma once

#include <stdint.h>

#include "kernels/api/field.h"

/* What is stored for each point. */
enum {
    INFLOW_DENSITY,
    INFLOW_VELOCITY,                             /* [3] */
    INFLOW_PRESSURE = INFLOW_VELOCITY + 3,       /* does not fluctuate */
    INFLOW_COMPRESSION,                          /* [3]: rho'/rho is this times the velocity's fluctuation */
    INFLOW_SPEED_RATIO = INFLOW_COMPRESSION + 3, /* the profile's velocity over the given one */
    INFLOW_PER_SPEED, /* [3]: times the given velocity, it is the speed over that at the reference time */
    INFLOW_AMPLITUDES = INFLOW_PER_SPEED + 3 /* [frequency][cosine, sine][3] */
};

/* How an inflow follows a given state that depends on time. Its density and pressure are then multiples of
 * the given ones, and its velocity is added to INFLOW_SPEED_RATIO times the given one. */
typedef struct {
    bool is_unsteady;
    bool scales_velocity, scales_fluctuations; /* in proportion to the given speed */
} InflowResponse;

SHARED_FUNCTION int inflow_rows(int frequency_count) {
    return INFLOW_AMPLITUDES + 6 * frequency_count;
}

/* One item a frequency. The time is the clock's plus `stage_time` steps. */
typedef struct {
    const double *frequencies; /* angular */
    void *phases;              /* scalars [frequency][cosine, sine] */
    double stage_time;
} InflowPhasesArgs;

/* One item for `lanes` points. Points lie in groups, so that a warp or a vector reads one stretch of memory.
 */
typedef struct {
    const void *values;    /* scalars [group][row][group_size] */
    const int64_t *places; /* [group][group_size]: of the point's density in the face states; -1 is padding */
    const void *phases;
    int frequency_count;
    int group_size;
    InflowResponse response;
} InflowValuesArgs;

#define INFLOW_KERNELS(ELEMENT, ITEM)                                                                        \
    ITEM(inflow_phases, InflowPhasesArgs)                                                                    \
    ITEM(inflow_values, InflowValuesArgs)
