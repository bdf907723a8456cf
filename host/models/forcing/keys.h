/* The keys of [forcing], for the uniform force that drives a channel. */
#pragma once

#include "host/case/case.h"
#include "kernels/models/forcing/arguments.h"

typedef struct {
    SectionHeader header;
    ForcingType type;
    double mass_flux, force;
    int direction; /* an axis, if the key is given */
} ForcingSettings;

extern const KeyTable forcing_keys;

static inline const ForcingSettings *forcing_settings(const Case *whole) {
    return case_settings(whole, &forcing_keys);
}
