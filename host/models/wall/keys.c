#include "host/models/wall/keys.h"

#include <math.h>

#include "host/base/memory.h"
#include "host/case/sections/sections.h"

#define AT(key, member) .name = (key), .offset = offsetof(WallModelSettings, member)

static const char *const wall_law_names[] = {"none", "smooth", "rough", "duct", NULL};

static const Key keys[] = {
    {AT("wall_model", law), .type = KEY_CHOICE, .choices = wall_law_names,
     .help = "Takes the stress and heat flux of an isothermal or adiabatic wall from a law; none if absent"},
    {AT("matching_height", matching_height), .type = KEY_FORMULA, .variables = FORMULA_OF_POSITION,
     .help = "wall_model: how far from the wall it reads the flow; by default the top of the wall element"},
    {AT("roughness", roughness), .type = KEY_FORMULA, .variables = FORMULA_OF_POSITION,
     .help = "wall_model = rough: the roughness length y0, a thirtieth of the equivalent sand grain"},
    {AT("wall_filter_time", filter_time), .type = KEY_REAL, .range = RANGE_NOT_NEGATIVE,
     .help = "wall_model: the time over which it smooths what it reads; 0 if absent"},
    {AT("von_karman", von_karman), .type = KEY_REAL, .range = RANGE_BETWEEN, .minimum = 0.3, .maximum = 0.5,
     .help = "wall_model: kappa of the log law; by default 0.41, and 1/2.8 for duct"},
    {AT("log_intercept", log_intercept), .type = KEY_REAL, .range = RANGE_BETWEEN, .minimum = 0,
     .maximum = 10, .help = "wall_model: B of the smooth log law; by default 5.2, and 4.35 for duct"},
};

/* Refuses a key that has no effect, unless a --set took its effect away. */
static DsemStatus refuse_idle(const SectionHeader *header, const char *key, const char *remedy) {
    if (!key_given(header, key) || key_drop_if_overridden(header, key, "wall_model") ||
        key_drop_if_overridden(header, key, "type"))
        return DSEM_OK;
    return key_reject(header, key, "has no effect here. Remove it, or %s.", remedy);
}

static void drop_formula(Formula **formula) {
    formula_destroy(*formula);
    *formula = NULL;
}

static DsemStatus check_without_model(const SectionHeader *header, WallModelSettings *model) {
    static const char *const dependents[] = {"matching_height", "roughness", "wall_filter_time", "von_karman",
                                             "log_intercept"};
    for (int i = 0; i < COUNT_OF(dependents); i++)
        TRY(refuse_idle(header, dependents[i], "give the wall a model, as in `wall_model = smooth`"));
    drop_formula(&model->matching_height);
    drop_formula(&model->roughness);
    *model = (WallModelSettings){.header = *header};
    return DSEM_OK;
}

static DsemStatus check(Case *whole, void *settings) {
    WallModelSettings *model = settings;
    const SectionHeader *header = &model->header;
    BoundarySettings *boundary = section_settings(header, &boundary_keys);
    if (model->law != WALL_LAW_NONE &&
        (!boundary_is_no_slip((int)boundary->type) || boundary->type == BOUNDARY_BLOWING_WALL)) {
        TRY(refuse_idle(header, "wall_model", "make the type isothermal_wall or adiabatic_wall"));
        model->law = WALL_LAW_NONE;
    }
    boundary->has_wall_model = model->law != WALL_LAW_NONE;
    if (!boundary->has_wall_model)
        return check_without_model(header, model);

    if (model->law == WALL_LAW_ROUGH && !model->roughness)
        return key_reject(header, "wall_model", "a rough wall needs `roughness = LENGTH`.");
    if (model->law != WALL_LAW_ROUGH) {
        TRY(refuse_idle(header, "roughness", "use `wall_model = rough`"));
        drop_formula(&model->roughness);
    }
    if (model->law != WALL_LAW_ROUGH && isinf(whole->gas.reynolds))
        return key_reject(header, "wall_model",
                          "a smooth wall has no friction with gas.reynolds = inf. Give a finite Reynolds "
                          "number, or use `wall_model = rough` or a slip_wall.");
    /* The duct's constants are Wu's (2012) fit to square ducts at high Reynolds numbers. */
    if (!key_given(header, "von_karman"))
        model->von_karman = model->law == WALL_LAW_DUCT ? 1 / 2.8 : 0.41;
    if (!key_given(header, "log_intercept"))
        model->log_intercept = model->law == WALL_LAW_DUCT ? 4.35 : 5.2;
    return DSEM_OK;
}

const KeyTable wall_model_keys = {.section = "boundary",
                                  .size = sizeof(WallModelSettings),
                                  .keys = keys,
                                  .key_count = COUNT_OF(keys),
                                  .check = check};
