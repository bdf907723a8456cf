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

/* Completes device->domain.closure. `slope` is the folded derivative at the solution points. */
DsemStatus multiscale_create(const LesSettings *les, const void *slope, Device *device,
                             Multiscale *multiscale);

/* Collective. Queues the kernels. */
DsemStatus multiscale_prepare(const Multiscale *multiscale, const ClosureTraits *traits, Device *device);
