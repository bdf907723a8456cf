/* Brings a device into being: device_open, then device_load, which calls layout_create and metrics_load. */
#pragma once

#include "host/device/device.h"

/* Chooses and opens a back end, and allocates nothing. Call device_close whatever the status. */
DsemStatus device_open(BackendRequest request, Precision precision, MPI_Comm comm, Device *device);

/* Lays out the mesh, its metrics and a zero state. The device must not move afterwards. */
DsemStatus device_load(Device *device, const Case *settings, const Mesh *mesh, int order);

void device_close(Device *device);

/* Scalars in a slot of `variables` values at each face point. */
int slot_size(int n, int variables, int lanes, size_t scalar_size);

DsemStatus layout_create(Device *device);
void layout_destroy(Device *device);

/* Collective, with the same status on all ranks. Also sets device->volume. */
DsemStatus metrics_load(Device *device, double penalty);
