/* The keys of [source] and [sponge.NAME], for source terms and sponge zones. */
#pragma once

#include "host/case/case.h"
#include "host/case/formula/formula.h"
#include "host/case/state_formulas.h"
#include "kernels/api/limits.h"

typedef struct {
    SectionHeader header;
    Formula *of[VARIABLES]; /* NULL where absent */
} SourceSettings;

extern const KeyTable source_keys;

typedef struct {
    SectionHeader header;
    Formula *rate;
    StateFormulas state;
} SpongeSettings;

extern const KeyTable sponge_keys;

static inline const SourceSettings *source_settings(const Case *whole) {
    return case_settings(whole, &source_keys);
}
