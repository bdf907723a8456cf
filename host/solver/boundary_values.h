/* The states that the case's formulas give on the boundaries. Nothing here communicates. */
#pragma once

#include "host/device/device.h"

typedef struct {
    BoundaryValuesArgs args;
    int64_t point_count;
} UnsteadyBoundary;

/* The boundaries whose states change with time, and so are evaluated on the device at every stage. */
typedef struct {
    UnsteadyBoundary *boundaries; /* the caller frees it */
    int boundary_count;
} BoundaryValues;

/* Fills the slots of the steady boundaries, and lists the others in *given, which must start zeroed. */
DsemStatus boundary_values_create(Device *device, BoundaryValues *given);

/* Refuses a boundary state that is not physical at `time`, and names its formula. */
DsemStatus boundary_values_check(const Device *device, double time);

/* Queues the evaluation of the unsteady boundaries at the clock's time plus stage_time * dt. */
DsemStatus boundary_values_update(const BoundaryValues *given, Device *device, double stage_time);
