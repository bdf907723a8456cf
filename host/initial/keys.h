/* The keys of [initial], for the flow at time 0. */
#pragma once

#include "host/case/case.h"
#include "host/case/state_formulas.h"

typedef enum {
    INITIAL_FORMULA,
    INITIAL_CHANNEL,
    INITIAL_TAYLOR_GREEN,
    INITIAL_ISOTROPIC,
    INITIAL_INFLOW
} InitialType;

typedef struct {
    SectionHeader header;
    InitialType type;
    StateFormulas state;
    int64_t seed;
    double amplitude, noise; /* channel */
    int wall_normal;         /* channel: an axis, if the key is given */
    Formula *spectrum;       /* isotropic: E(k) ... */
    char *spectrum_file;     /* ... or a table of k and E */
    int spectrum_columns[2];
    double spectrum_scale[2];
    double turbulent_mach; /* 0 keeps the energy of the spectrum */
    double dilatational_fraction;
    int max_wavenumber; /* 0: what the grid resolves */
    char *boundary;
    const BoundarySettings *inflow; /* derived: whose mean profile it is */
} InitialSettings;

extern const KeyTable initial_keys;

static inline const InitialSettings *initial_settings(const Case *whole) {
    return case_settings(whole, &initial_keys);
}
