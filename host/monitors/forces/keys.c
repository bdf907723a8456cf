#include "host/monitors/forces/keys.h"

#include "host/base/memory.h"

#define AT(member) .name = #member, .offset = offsetof(ForcesSettings, member)

static const Key keys[] = {
    {AT(forces), .type = KEY_BOOLEAN, .fallback = "yes",
     .help = "Writes forces.csv, if there are boundaries"},
    {AT(forces_every), .type = KEY_LONG, .range = RANGE_NOT_NEGATIVE,
     .help = "Steps between rows of forces.csv; by default history_every"},
    {AT(moment_centre), .type = KEY_REAL, .count = 3, .fallback = "0 0 0",
     .help = "The point that moments are taken about"},
    {AT(reference_pressure), .type = KEY_REAL, .range = RANGE_NOT_NEGATIVE,
     .help = "Taken off the pressure in forces and cp; by default 1/(gamma M^2)"},
    {AT(reference_dynamic_pressure), .type = KEY_REAL, .fallback = "0.5", .range = RANGE_POSITIVE,
     .help = "Divides cp and cf"},
};

static DsemStatus check(Case *whole, void *settings) {
    ForcesSettings *forces = settings;
    if (!key_given(&forces->header, "forces_every"))
        forces->forces_every = whole->output.history_every;
    if (!key_given(&forces->header, "reference_pressure"))
        forces->reference_pressure = 1 / whole->gas.model.temperature_per_theta;
    return DSEM_OK;
}

const KeyTable forces_keys = {.section = "output",
                              .size = sizeof(ForcesSettings),
                              .keys = keys,
                              .key_count = COUNT_OF(keys),
                              .check = check};
