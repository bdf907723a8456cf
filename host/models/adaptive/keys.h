/* The keys of [les] for the self-adaptive Smagorinsky length. */
#pragma once

#include "host/case/case.h"

typedef enum { ADAPTIVE_TARGET_CHANNEL, ADAPTIVE_TARGET_LOG } AdaptiveTarget;

typedef struct {
    SectionHeader header;
    AdaptiveTarget target;
    double height;       /* over the half height */
    double window;       /* over the half height divided by the friction velocity */
    double floor, limit; /* of Cs */
    int every;
} AdaptiveSettings;

extern const KeyTable adaptive_keys;

static inline const AdaptiveSettings *adaptive_settings(const Case *whole) {
    return case_settings(whole, &adaptive_keys);
}
