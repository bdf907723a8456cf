/* The loads at every point of a rank's boundary faces, on the device. */
#pragma once

#include "host/monitors/monitor.h"

typedef struct {
    Solver *solver;
    Device *device;
    size_t face_count; /* in the order of device->boundary_faces */
    BoundaryLoadsArgs args;
} Loads;

/* Of `values` doubles at every point of the boundary faces. */
size_t face_values_bytes(GlobalIndex faces, int n, int values);

/* This and loads_measure are collective. */
DsemStatus loads_create(const MonitorContext *context, Loads *loads);

/* Fills args.loads from the present state. */
DsemStatus loads_measure(const Loads *loads);
