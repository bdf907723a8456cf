#include "host/models/les/keys.h"

#include "host/base/memory.h"
#include "host/case/case.h"

#define AT(member) .name = #member, .offset = offsetof(LesSettings, member)
#define MODEL_WORD(model, word, ...) #word,
#define MODEL_KEY(model, word, key, usual, power, text, ...)                                                 \
    {.name = (key),                                                                                          \
     .offset = offsetof(LesSettings, constants[model]),                                                      \
     .type = KEY_REAL,                                                                                       \
     .fallback = (usual),                                                                                    \
     .range = RANGE_NOT_NEGATIVE,                                                                            \
     .help = (text)},

#define FORMULA_TRAITS(model, word, key, usual, exponent, text, ...)                                         \
    [model] = {.formula = (model), .power = (exponent), __VA_ARGS__},
#define MULTISCALE_TRAITS(model, word, ...) [model] = {__VA_ARGS__},

const ClosureTraits closure_traits[CLOSURE_MODEL_COUNT] = {CLOSURE_FORMULAS(FORMULA_TRAITS)
                                                               MULTISCALE_CLOSURES(MULTISCALE_TRAITS)};

static const char *const models[] = {"none",
                                     CLOSURE_FORMULAS(MODEL_WORD) MULTISCALE_CLOSURES(MODEL_WORD) NULL};
static const char *const dampings[] = {"none", "van_driest", "mason_thomson", NULL};
static const char *const wall_sensors[] = {"none", "directional", "magnitude", NULL};
static const char *const test_filters[] = {"nodal", "modal", NULL};
static const char *const dynamic_domains[] = {"auto", "mesh", "element", NULL};

static const Key keys[] = {
    {AT(model), .type = KEY_CHOICE, .fallback = "none", .choices = models,
     .help = "The subgrid model. Keys that it has no use for are ignored, and another model's constant draws "
             "a warning"},
    /* clang-format off */
    CLOSURE_FORMULAS(MODEL_KEY)
    {AT(prandtl), .type = KEY_REAL, .fallback = "0.9", .range = RANGE_POSITIVE_OR_INFINITE,
     .help = "The turbulent Prandtl number; inf models no heat flux"},
    /* clang-format on */
    {AT(yoshizawa), .type = KEY_REAL, .fallback = "0", .range = RANGE_NOT_NEGATIVE,
     .help = "C_I of Yoshizawa's isotropic stress; 0 leaves it out"},
    {AT(damping), .type = KEY_CHOICE, .fallback = "none", .choices = dampings,
     .help = "Shortens the model's length near no-slip walls"},
    {AT(van_driest_constant), .type = KEY_REAL, .fallback = "25", .range = RANGE_POSITIVE,
     .help = "van_driest: A+, the damping length in wall units"},
    {AT(friction_velocity), .type = KEY_REAL, .range = RANGE_POSITIVE,
     .help = "van_driest: u_tau for the wall units; by default from the mean wall shear along the stream"},
    {AT(von_karman), .type = KEY_REAL, .fallback = "0.41", .range = RANGE_POSITIVE,
     .help = "mason_thomson, adaptive: the length tends to this times the wall distance"},
    {AT(mason_thomson_exponent), .type = KEY_REAL, .fallback = "1", .range = RANGE_POSITIVE,
     .help = "mason_thomson: how sharply the two lengths are joined"},
    {AT(wall_sensor), .type = KEY_CHOICE, .fallback = "none", .choices = wall_sensors,
     .help = "Scales the model by a function of the density gradient, which needs no wall distance"},
    {AT(wall_sensor_constant), .type = KEY_REAL, .fallback = "20", .range = RANGE_POSITIVE,
     .help = "C_theta of the directional wall sensor"},
    {AT(shock_sensor), .type = KEY_BOOLEAN, .fallback = "no",
     .help = "Switches the model off where dilatation outweighs vorticity"},
    {AT(test_filter), .type = KEY_CHOICE, .fallback = "nodal", .choices = test_filters,
     .help = "dynamic: the test filter"},
    {AT(test_order), .type = KEY_INTEGER, .range = RANGE_BETWEEN, .minimum = 1, .maximum = MAX_ORDER - 1,
     .help = "The degree that the test filter keeps, below the order. By default order/2 + 1 for dynamic, "
             "and order/2 for vms_smagorinsky, dynamic_yoshizawa and mm1"},
    {AT(test_ratio), .type = KEY_REAL, .fallback = "2", .range = RANGE_POSITIVE,
     .help = "dynamic: the test filter's width over the grid's"},
    {AT(average), .type = KEY_AXES, .fallback = "x y z",
     .help = "dynamic: the axes to average along, within each element"},
    {AT(dynamic_prandtl), .type = KEY_BOOLEAN, .fallback = "yes",
     .help =
         "dynamic, dynamic_yoshizawa, mm1: finds the turbulent Prandtl number too, in place of `prandtl`"},
    {AT(dynamic_domain), .type = KEY_CHOICE, .fallback = "auto", .choices = dynamic_domains,
     .help = "dynamic_yoshizawa, mm1: what shares one coefficient; auto is the element if there are no-slip "
             "walls"},
    {AT(vms_constant), .type = KEY_REAL, .fallback = "0.135", .range = RANGE_NOT_NEGATIVE,
     .help = "vms_smagorinsky: Cs of the plain Smagorinsky model that would dissipate as much"},
    {AT(tau_constant), .type = KEY_REAL, .range = RANGE_POSITIVE,
     .help = "C_tau, the factor on the fine scales; by default 1 for rbev, and 0.5 for rbvm, mm1 and mm2"},
    {AT(residual_constant), .type = KEY_REAL, .fallback = "0.074", .range = RANGE_NOT_NEGATIVE,
     .help = "rbev, mm2: Cb, the eddy viscosity over Delta times the fine scales' speed"}};

#define WARN_OF_CONSTANT(constant, word, key, ...)                                                           \
    if (les->model != (constant) && les->model != CLOSURE_NONE)                                              \
        key_warn_if_idle(&les->header, "model", (const char *[]){key, NULL});

static void warn_of_idle_keys(const LesSettings *les) {
    CLOSURE_FORMULAS(WARN_OF_CONSTANT);
    if (les->damping != DAMPING_VAN_DRIEST)
        key_warn_if_idle(&les->header, "damping",
                         (const char *[]){"van_driest_constant", "friction_velocity", NULL});
    if (les->damping != DAMPING_MASON_THOMSON)
        key_warn_if_idle(&les->header, "damping", (const char *[]){"mason_thomson_exponent", NULL});
}

static DsemStatus check(Case *whole, void *settings) {
    const LesSettings *les = settings;
    for (int i = 0; i < COUNT_OF(keys); i++)
        TRY(key_require_selector(&les->header, "model", "smagorinsky", (const char *[]){keys[i].name, NULL}));
    warn_of_idle_keys(les);
    if (les->test_ratio <= 1)
        return key_reject(&les->header, "test_ratio",
                          "must be more than 1, since the test filter is wider than the grid.");
    if (closure_traits[les->model].has_test_level && les->test_order >= whole->scheme.order)
        return key_reject(
            &les->header, "test_order",
            "must be below the order, %d, or the test filter removes nothing. Lower or remove it.",
            whole->scheme.order);
    return DSEM_OK;
}

const KeyTable les_keys = {.section = "les",
                           .size = sizeof(LesSettings),
                           .keys = keys,
                           .key_count = COUNT_OF(keys),
                           .check = check,
                           .help = "LES with a subgrid model."};
