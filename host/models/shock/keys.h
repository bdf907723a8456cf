/* The keys of [shock], for shock capturing and the positivity limiter. */
#pragma once

#include "host/case/case.h"

typedef enum { SHOCK_NONE, SHOCK_ENTROPY_VISCOSITY, SHOCK_SUBCELLS } ShockType;
typedef enum { POSITIVITY_AUTO, POSITIVITY_YES, POSITIVITY_NO } PositivityChoice;

typedef struct {
    SectionHeader header;
    ShockType type;
    double sensitivity, compression, cap, prandtl;
    bool ducros;
    PositivityChoice positivity;
    double floor;
} ShockSettings;

/* Whether the positivity limiter is on. With `auto`, it is on when shock capturing is. */
bool shock_keeps_positive(const ShockSettings *shock);

extern const KeyTable shock_keys;

static inline const ShockSettings *shock_settings(const Case *whole) {
    return case_settings(whole, &shock_keys);
}
