/* The variational multiscale models, whose kernels run once a step. */
#pragma once

#include "host/device/device.h"
#include "host/models/les/keys.h"

typedef struct {
    SmallSmallArgs small_small;
    FineScalesArgs fine_scales;
    GermanoArgs germano;
} Multiscale;

/* The rows of n^3 values that the model holds for each element; 0 if it is not of this family. */
int multiscale_rows(const ClosureTraits *traits);

/* Allocates the model's fields in device->domain.closure, and fills the kernel arguments in `multiscale`. The
 * device owns all the memory. `slope` is from device_derivative_matrix. Not collective. */
DsemStatus multiscale_create(const LesSettings *les, const void *slope, Device *device,
                             Multiscale *multiscale);

/* Collective. Queues the kernels that find the coefficients and the subgrid flux for the coming step. Does
 * nothing for a model of another family. */
DsemStatus multiscale_prepare(const Multiscale *multiscale, const ClosureTraits *traits, Device *device);
