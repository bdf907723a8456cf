/* The keys of [output] for loads on boundaries. */
#pragma once

#include "host/case/case.h"

typedef struct {
    SectionHeader header;
    bool forces;
    int64_t forces_every; /* output.history_every unless given */
    double moment_centre[3];
    double reference_pressure, reference_dynamic_pressure;
} ForcesSettings;

extern const KeyTable forces_keys;

static inline const ForcesSettings *forces_settings(const Case *whole) {
    return case_settings(whole, &forces_keys);
}
