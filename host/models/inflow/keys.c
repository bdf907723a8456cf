#include "host/models/inflow/keys.h"

#include <string.h>

#include "host/base/memory.h"
#include "host/case/sections/sections.h"

#define AT(member) .name = #member, .offset = offsetof(InflowSettings, member)
#define FORMULA_KEY(word, member, text)                                                                      \
    {                                                                                                        \
        .name = (word), .offset = offsetof(InflowSettings, member), .type = KEY_FORMULA,                     \
        .variables = FORMULA_OF_POSITION | 1 << FORMULA_WALL_DISTANCE, .help = (text)                        \
    }

static const char *const inflow_profile_names[] = {"none", "boundary_layer", "table", NULL};
const char *const inflow_stress_names[STRESSES + 1] = {"uu", "vv", "ww", "uv", "uw", "vw", NULL};

/* They have no fallbacks, which the case as run would spell out for every wall too. */
static const Key keys[] = {
    {AT(profile), .type = KEY_CHOICE, .choices = inflow_profile_names,
     .help = "Inflow: the mean profile, which scales the given state; `table` if one is given, else none"},
    FORMULA_KEY("height", height,
                "Inflow: the profile's coordinate; by default d for a boundary layer, and else the "
                "coordinate across the walls"),
    {AT(thickness), .replaces = "re_theta", .type = KEY_REAL, .range = RANGE_POSITIVE,
     .help = "boundary_layer: the height at 99 % of the free stream's speed"},
    {AT(re_theta), .replaces = "thickness", .type = KEY_REAL, .range = RANGE_POSITIVE,
     .help = "boundary_layer: the Reynolds number of the momentum thickness, in place of `thickness`"},
    {AT(wall_temperature), .type = KEY_REAL, .range = RANGE_POSITIVE,
     .help = "boundary_layer: the wall's temperature; by default that of an adiabatic wall"},
    {AT(table), .replaces = "profile thickness re_theta wall_temperature", .type = KEY_PATH,
     .help = "Inflow: a table of the mean against the height, with stresses and lengths if it has them"},
    {AT(columns), .type = KEY_TEXT,
     .help = "The table's columns, as in `y skip u uu vv ww -uv`; by default from its heading"},
    {AT(stress_table), .type = KEY_PATH,
     .help = "Inflow: a second table, whose stresses and lengths replace the profile's"},
    {AT(stress_columns), .type = KEY_TEXT, .help = "The columns of stress_table"},
    FORMULA_KEY("uu", stresses[STRESS_UU],
                "Inflow: the variance along the stream, in place of the profile's"),
    FORMULA_KEY("vv", stresses[STRESS_VV], "Inflow: the variance along the height"),
    FORMULA_KEY("ww", stresses[STRESS_WW], "Inflow: the variance along the span"),
    FORMULA_KEY("uv", stresses[STRESS_UV], "Inflow: the covariance of u and v; negative in a boundary layer"),
    FORMULA_KEY("uw", stresses[STRESS_UW], "Inflow: the covariance of u and w"),
    FORMULA_KEY("vw", stresses[STRESS_VW], "Inflow: the covariance of v and w"),
    FORMULA_KEY("length", length, "Inflow: the eddies' integral length, in place of the profile's"),
    FORMULA_KEY("length_x", lengths[0], "Inflow: the same along the stream alone"),
    FORMULA_KEY("length_y", lengths[1], "Inflow: the same along the height alone"),
    FORMULA_KEY("length_z", lengths[2], "Inflow: the same along the span alone"),
    {AT(least_length), .type = KEY_REAL, .range = RANGE_NOT_NEGATIVE,
     .help = "Inflow: a floor on all three lengths, for a grid that cannot carry the smallest eddies"},
    {AT(fluctuations), .type = KEY_REAL, .range = RANGE_NOT_NEGATIVE,
     .help = "Inflow: a factor on the fluctuations, 1 if absent; 0 leaves the mean alone"},
    {AT(reference_time), .type = KEY_REAL, .range = RANGE_NOT_NEGATIVE,
     .help = "Inflow whose state depends on t: the time whose speed carries the eddies and shapes a boundary "
             "layer; by default one at which the speed is typical"},
    {AT(seed), .type = KEY_LONG, .range = RANGE_NOT_NEGATIVE,
     .help = "Inflow: chooses the random waves; 1 if absent"},
    {AT(frequencies), .type = KEY_INTEGER, .range = RANGE_BETWEEN, .minimum = 16,
     .maximum = INFLOW_MOST_FREQUENCIES, .help = "Inflow: how many frequencies the waves have; 96 if absent"},
};

bool inflow_may_fluctuate(const InflowSettings *inflow) {
    return inflow->is_on && inflow->fluctuations > 0;
}

/* Keys of the file give way to a --set of `selector`. */
static DsemStatus refuse(const SectionHeader *header, const char *const *names, const char *selector,
                         const char *reason) {
    for (; *names; names++)
        if (key_given(header, *names) && !key_drop_if_overridden(header, *names, selector))
            return key_reject(header, *names, "%s", reason);
    return DSEM_OK;
}

static DsemStatus refuse_all(const SectionHeader *header, const char *selector, const char *reason) {
    for (int i = 0; i < COUNT_OF(keys); i++)
        if (strcmp(keys[i].name, selector) != 0)
            TRY(refuse(header, (const char *[]){keys[i].name, NULL}, selector, reason));
    return DSEM_OK;
}

static DsemStatus check_boundary_layer(const Case *whole, const BoundarySettings *boundary) {
    const SectionHeader *header = &boundary->header;
    if (!inflow_of(boundary)->thickness == !inflow_of(boundary)->re_theta)
        return key_reject(header, "profile", "a boundary layer needs one of `thickness` and `re_theta`.");
    if (whole->gas.model.inverse_reynolds == 0)
        return key_reject(header, "profile",
                          "a boundary layer needs a finite gas.reynolds. Give one, or use a table.");
    if (state_formulas_variables(&boundary->state) & FORMULA_OF_POSITION)
        return key_reject(
            header, "profile",
            "u, v, w, rho, p and temperature are the free stream of a boundary layer. Make them "
            "constants, or formulas of t alone.");
    return DSEM_OK;
}

static DsemStatus check_profile(const Case *whole, const BoundarySettings *boundary, InflowSettings *inflow) {
    const SectionHeader *header = &boundary->header;
    if (!key_given(header, "profile") && inflow->table)
        inflow->profile = PROFILE_TABLE;
    if (inflow->profile == PROFILE_TABLE && !inflow->table)
        return key_reject(header, "profile", "needs `table = FILE`.");
    if (inflow->profile != PROFILE_TABLE)
        TRY(refuse(header, (const char *[]){"table", "columns", NULL}, "profile",
                   "goes with `profile = table` and a `table`. Remove it, or change the profile."));
    if (inflow->stress_columns && !inflow->stress_table)
        return key_reject(header, "stress_columns", "has no effect without a `stress_table`. Remove it.");
    if (inflow->profile == PROFILE_BOUNDARY_LAYER)
        return check_boundary_layer(whole, boundary);
    return refuse(header, (const char *[]){"thickness", "re_theta", "wall_temperature", NULL}, "profile",
                  "goes with `profile = boundary_layer`. Remove it, or change the profile.");
}

static DsemStatus check(Case *whole, void *settings) {
    enum { USUAL_FREQUENCIES = 96 };
    InflowSettings *inflow = settings;
    const BoundarySettings *boundary = section_settings(&inflow->header, &boundary_keys);
    const SectionHeader *header = &boundary->header;
    if ((boundary_traits(boundary->type) & BOUNDARY_READS_STATE) != BOUNDARY_READS_STATE)
        return refuse_all(header, "type",
                          "goes with the types inflow, supersonic_inflow and farfield. Remove it, or change "
                          "the type.");
    TRY(check_profile(whole, boundary, inflow));
    inflow->is_on = inflow->profile != PROFILE_NONE || inflow->stress_table;
    for (int stress = 0; stress < STRESSES; stress++)
        inflow->is_on |= inflow->stresses[stress] != NULL;
    if (!inflow->is_on)
        return refuse_all(
            header, "profile",
            "has no effect without a `profile`, a `table` or a stress such as `uu`. Add one, or "
            "remove it.");
    if (!(state_formulas_variables(&boundary->state) >> FORMULA_TIME & 1) &&
        key_given(header, "reference_time"))
        return key_reject(header, "reference_time",
                          "has no effect on a state that does not depend on t. Remove it.");
    inflow->fluctuations = key_given(header, "fluctuations") ? inflow->fluctuations : 1;
    inflow->seed = key_given(header, "seed") ? inflow->seed : 1;
    inflow->frequencies = inflow->frequencies ? inflow->frequencies : USUAL_FREQUENCIES;
    return DSEM_OK;
}

const KeyTable inflow_keys = {.section = "boundary",
                              .size = sizeof(InflowSettings),
                              .keys = keys,
                              .key_count = COUNT_OF(keys),
                              .check = check};
