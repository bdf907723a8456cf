/* The key of [statistics] for the analysis of a filter. */
#pragma once

#include "host/case/case.h"

typedef struct {
    SectionHeader header;
    bool filter_analysis;
} ModesSettings;

extern const KeyTable modes_keys;

static inline const ModesSettings *modes_settings(const Case *whole) {
    return case_settings(whole, &modes_keys);
}
