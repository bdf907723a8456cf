/* Sums and maxima over all elements of all ranks. */
#pragma once

#include "host/device/device.h"

/* Allocates zeroed sums and maxima for kernels to add to. The device owns them. Not collective. */
DsemStatus totals_create(Device *device, int sum_count, int maximum_count, Totals *totals);

/* Queues their return to zero. Not collective. */
DsemStatus totals_clear(Device *device, const Totals *totals);

/* Collective. Replaces each rank's totals, on the device, by those over all ranks. */
DsemStatus totals_reduce(Device *device, const Totals *totals);

/* Collective. Reduces the totals, copies them to sums[sum_count] and maxima[maximum_count], and clears them.
 * Either array may be NULL if its count is 0. */
DsemStatus totals_collect(Device *device, const Totals *totals, double *sums, double *maxima);
