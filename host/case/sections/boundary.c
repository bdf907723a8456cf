#include "host/base/memory.h"
#include "host/case/sections/sections.h"

#define AT(member) .name = #member, .offset = offsetof(BoundarySettings, member)
#define WORD(constant, name, traits) #name,

static const char *const types[] = {BOUNDARY_CONDITIONS(WORD) "periodic", NULL};

static const Key keys[] = {
    {AT(type), .type = KEY_CHOICE, .required = true, .choices = types, .help = "The condition"},
    STATE_KEYS(BoundarySettings, FORMULA_OF_POSITION_AND_TIME),
    {AT(partner), .type = KEY_TEXT, .help = "The boundary that a periodic one is joined to"},
};

static unsigned usable_values(BoundaryType type) {
    const int traits = boundary_traits(type);
    if ((traits & BOUNDARY_READS_STATE) == BOUNDARY_READS_STATE)
        return ~0U;
    return ((traits & BOUNDARY_READS_VELOCITY) ? 1U << GIVEN_U | 1U << GIVEN_V | 1U << GIVEN_W : 0) |
           ((traits & BOUNDARY_READS_TEMPERATURE) ? 1U << GIVEN_TEMPERATURE : 0) |
           ((traits & BOUNDARY_READS_PRESSURE) ? 1U << GIVEN_PRESSURE : 0);
}

static DsemStatus check(Case *whole, void *settings) {
    BoundarySettings *boundary = settings;
    const SectionHeader *header = &boundary->header;
    if (boundary->type == BOUNDARY_PERIODIC && !boundary->partner)
        return key_reject(header, "type",
                          "a periodic boundary needs `partner = NAME`, the boundary it joins.");
    if (boundary->type != BOUNDARY_PERIODIC && key_drop_if_overridden(header, "partner", "type")) {
        free(boundary->partner);
        boundary->partner = NULL;
    }
    if (boundary->type != BOUNDARY_PERIODIC && boundary->partner)
        return key_reject(header, "partner",
                          "only a periodic boundary has one. Remove it, or change the type.");
    SCOPED char *user = text_format("a boundary of type %s", types[boundary->type]);
    TRY(state_formulas_limit(header, &boundary->state, usable_values(boundary->type), user));
    /* The temperature of backflow must not move the default pressure. */
    Formula **given = boundary->state.of;
    if (boundary->type == BOUNDARY_OUTFLOW && given[GIVEN_TEMPERATURE] && !given[GIVEN_PRESSURE])
        given[GIVEN_PRESSURE] = formula_of_constant(1 / whole->gas.model.temperature_per_theta);
    return state_formulas_check(header, &boundary->state);
}

const KeyTable boundary_keys = {.section = "boundary",
                                .labelled = true,
                                CASE_ARRAY(boundaries, boundary_count),
                                .size = sizeof(BoundarySettings),
                                .keys = keys,
                                .key_count = COUNT_OF(keys),
                                .check = check,
                                .help =
                                    "One boundary, by name or number; [boundary.default] covers the rest."};
