#include "host/models/shock/keys.h"

#include "host/base/memory.h"
#include "kernels/models/shock/arguments.h"

#define AT(member) .name = #member, .offset = offsetof(ShockSettings, member)

static const char *const types[] = {"none", "entropy_viscosity", "subcells", NULL};
static const char *const positivity_choices[] = {"auto", "yes", "no", NULL};

static const Key keys[] = {
    {AT(type), .type = KEY_CHOICE, .fallback = "none", .choices = types, .help = "How shocks are captured"},
    {AT(sensitivity), .type = KEY_REAL, .fallback = "1", .range = RANGE_BETWEEN, .minimum = 0, .maximum = 1e6,
     .help = "Scales the entropy residual; more switches the viscosity on sooner"},
    {AT(compression), .type = KEY_REAL, .fallback = "5", .range = RANGE_BETWEEN, .minimum = 0, .maximum = 1e6,
     .help = "The diffusivity in a weak shock, over spacing^2 abs(div u); more makes shocks thicker"},
    {AT(cap), .type = KEY_REAL, .fallback = "0.5", .range = RANGE_BETWEEN, .minimum = 0, .maximum = 100,
     .help = "The largest diffusivity, over spacing times (speed + sound speed)"},
    {AT(prandtl), .type = KEY_REAL, .fallback = "1.5", .range = RANGE_POSITIVE_OR_INFINITE,
     .help = "The Prandtl number of the added viscosity; inf adds no conductivity"},
    {AT(ducros), .type = KEY_BOOLEAN, .fallback = "yes",
     .help = "Switches the viscosity off where vorticity outweighs dilatation"},
    {AT(positivity), .type = KEY_CHOICE, .fallback = "auto", .choices = positivity_choices,
     .help = "The limiter that keeps density and pressure positive; auto is yes with any `type`"},
    {AT(floor), .type = KEY_REAL, .fallback = "0.05", .range = RANGE_BETWEEN, .minimum = 1e-6,
     .maximum = HIGHEST_POSITIVITY_FLOOR,
     .help = "The share of an element's mean density and pressure that the limiter keeps at every point"},
};

bool shock_keeps_positive(const ShockSettings *shock) {
    return shock->positivity == POSITIVITY_AUTO ? shock->type != SHOCK_NONE
                                                : shock->positivity == POSITIVITY_YES;
}

static DsemStatus check(Case *whole, void *settings) {
    const ShockSettings *shock = settings;
    /* Roe's flux can empty an element in a strong expansion, and no limiter mends a negative mean. Subcells
     * switch to HLLC themselves, where a face needs it. */
    if (!key_given(&whole->scheme.header, "riemann") && shock_keeps_positive(shock) &&
        shock->type != SHOCK_SUBCELLS)
        whole->scheme.riemann = RIEMANN_HLLC;
    TRY(key_require_selector(
        &shock->header, "type", "entropy_viscosity",
        (const char *[]){"sensitivity", "compression", "cap", "prandtl", "ducros", NULL}));
    if (shock->positivity != POSITIVITY_AUTO || shock->type == SHOCK_SUBCELLS)
        return DSEM_OK;
    return key_require_selector(&shock->header, "type", "entropy_viscosity", (const char *[]){"floor", NULL});
}

const KeyTable shock_keys = {.section = "shock",
                             .size = sizeof(ShockSettings),
                             .keys = keys,
                             .key_count = COUNT_OF(keys),
                             .check = check,
                             .help = "Shock capturing, and the positivity limiter."};
