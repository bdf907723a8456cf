/* The uniform force that drives a channel. */
#include <stdlib.h>

#include "host/base/memory.h"
#include "host/models/forcing/keys.h"
#include "host/models/step_part.h"

typedef struct {
    Device *device;
    ForcingArgs args;
} Forcing;

static DsemStatus create(const Case *settings, Device *device, void **self) {
    const ForcingSettings *keys = forcing_settings(settings);
    if (keys->type == FORCING_NONE)
        return DSEM_OK;
    Forcing *forcing = *self = NEW(Forcing, 1);
    *forcing = (Forcing){device, {keys->type, keys->mass_flux, keys->force}};
    device->domain.forced = true;
    return DSEM_OK;
}

static DsemStatus prepare(void *self) {
    const Forcing *forcing = self;
    return device_launch_items(forcing->device, KERNEL_forcing, &forcing->args, 1);
}

const StepPart forcing_part = {.keys = KEY_TABLES(&forcing_keys),
                               .needs_whole_mesh = true,
                               .create = create,
                               .destroy = free,
                               .prepare = prepare};
