/* The loads at every point of a rank's boundary faces, on the device. */
#pragma once

#include "host/monitors/monitor.h"

typedef struct {
    Solver *solver;
    Device *device;
    size_t face_count; /* in the order of device->boundary_faces */
    BoundaryLoadsArgs args;
} Loads;

/* The bytes of `values` doubles at each of the n^2 points of `faces` faces. */
size_t face_values_bytes(GlobalIndex faces, int n, int values);

/* Collective. Allocates args.loads, which the device owns, so there is nothing to destroy. */
DsemStatus loads_create(const MonitorContext *context, Loads *loads);

/* Collective. Queues the kernel that fills args.loads from the present state. */
DsemStatus loads_measure(const Loads *loads);
