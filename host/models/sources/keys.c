#include "host/models/sources/keys.h"

#include "host/base/memory.h"

#define SOURCE_KEY(key_name, variable)                                                                       \
    {                                                                                                        \
        .name = (key_name), .type = KEY_FORMULA, .offset = offsetof(SourceSettings, of[variable]),           \
        .variables = FORMULA_OF_POSITION_AND_TIME, .help = "Added to the rate of change of " key_name        \
    }

static const Key keys[] = {SOURCE_KEY("mass", DENSITY), SOURCE_KEY("momentum_x", MOMENTUM),
                           SOURCE_KEY("momentum_y", MOMENTUM + 1), SOURCE_KEY("momentum_z", MOMENTUM + 2),
                           SOURCE_KEY("energy", ENERGY)};

const KeyTable source_keys = {.section = "source",
                              .size = sizeof(SourceSettings),
                              .keys = keys,
                              .key_count = COUNT_OF(keys),
                              .help = "Source terms per volume, as formulas."};

static const Key zone_keys[] = {
    {.name = "rate",
     .type = KEY_FORMULA,
     .offset = offsetof(SpongeSettings, rate),
     .required = true,
     .variables = FORMULA_OF_POSITION,
     .help = "The damping rate, 0 outside the zone, as in `max(0, x - 20)^2/50`"},
    STATE_KEYS(SpongeSettings, FORMULA_OF_POSITION),
};

static DsemStatus check(Case *whole, void *settings) {
    (void)whole;
    const SpongeSettings *sponge = settings;
    return state_formulas_check(&sponge->header, &sponge->state);
}

const KeyTable sponge_keys = {.section = "sponge",
                              .labelled = true,
                              .size = sizeof(SpongeSettings),
                              .keys = zone_keys,
                              .key_count = COUNT_OF(zone_keys),
                              .check = check,
                              .help = "A zone that draws the flow towards a given state."};
