#include <math.h>

#include "host/base/memory.h"
#include "host/case/sections/sections.h"

#define AT(member) .name = #member, .offset = offsetof(GasSettings, member)

static const char *const laws[] = {"constant", "power_law", "sutherland", NULL};

static const Key keys[] = {
    {AT(reynolds), .type = KEY_REAL, .required = true, .range = RANGE_POSITIVE_OR_INFINITE,
     .help = "Reynolds number; inf gives the Euler equations"},
    {AT(mach), .type = KEY_REAL, .required = true, .range = RANGE_POSITIVE,
     .help = "Mach number of unit speed at unit temperature"},
    {AT(prandtl), .type = KEY_REAL, .fallback = "0.72", .range = RANGE_POSITIVE, .help = "Prandtl number"},
    {AT(gamma), .type = KEY_REAL, .fallback = "1.4", .range = RANGE_POSITIVE,
     .help = "Ratio of specific heats"},
    {AT(viscosity), .type = KEY_CHOICE, .fallback = "constant", .choices = laws,
     .help = "How viscosity depends on temperature"},
    {AT(viscosity_exponent), .type = KEY_REAL, .fallback = "0.76", .range = RANGE_NOT_NEGATIVE,
     .help = "n of the power law, mu = T^n"},
    {AT(sutherland), .type = KEY_REAL, .fallback = "110.4/288.15", .range = RANGE_NOT_NEGATIVE,
     .help = "S of Sutherland's law, mu = T^1.5 (1 + S)/(T + S)"},
};

static DsemStatus check(Case *whole, void *settings) {
    (void)whole;
    GasSettings *gas = settings;
    if (gas->gamma <= 1)
        return key_reject(&gas->header, "gamma", "must be greater than 1. Air has 1.4.");
    if (gas->viscosity != VISCOSITY_POWER_LAW)
        key_warn_if_idle(&gas->header, "viscosity", (const char *[]){"viscosity_exponent", NULL});
    if (gas->viscosity != VISCOSITY_SUTHERLAND)
        key_warn_if_idle(&gas->header, "viscosity", (const char *[]){"sutherland", NULL});
    const double heat_capacity = gas->gamma / (gas->gamma - 1);
    gas->model = (Gas){.gamma = gas->gamma,
                       .prandtl = gas->prandtl,
                       .heat_capacity = heat_capacity,
                       .conduction = heat_capacity / gas->prandtl,
                       .inverse_reynolds = 1 / gas->reynolds,
                       .temperature_per_theta = gas->gamma * gas->mach * gas->mach,
                       .viscosity_exponent = gas->viscosity_exponent,
                       .sutherland = gas->sutherland,
                       .law = gas->viscosity};
    static const char overflows[] = "is so extreme that the equations overflow. Check its exponent.";
    if (!isnormal(gas->model.temperature_per_theta))
        return key_reject(&gas->header, "mach", overflows);
    if (isinf(gas->model.inverse_reynolds))
        return key_reject(&gas->header, "reynolds", overflows);
    if (isinf(gas->model.conduction))
        return key_reject(&gas->header, "prandtl", overflows);
    return DSEM_OK;
}

const KeyTable gas_keys = {.section = "gas",
                           CASE_MEMBER(gas),
                           .size = sizeof(GasSettings),
                           .keys = keys,
                           .key_count = COUNT_OF(keys),
                           .check = check,
                           .help = "The ideal gas, in non-dimensional form."};
