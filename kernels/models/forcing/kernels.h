/* Sets the force for the coming step. */
#pragma once

#include "kernels/models/forcing/arguments.h"
#include "kernels/scheme/element.h"

/* The share of the mass flux's error that each step's force removes. */
#define MASS_FLUX_GAIN 0.3

KERNEL_FUNCTION void kernel_forcing(const Domain *domain, const ForcingArgs *args, int64_t item) {
    (void)item;
    BulkFlow *bulk = domain->bulk;
    bulk->force =
        args->type == FORCING_CONSTANT
            ? args->force
            : bulk->drag + MASS_FLUX_GAIN * (args->mass_flux - bulk->mass_flux) / domain->clock->full_dt;
}
