#include "host/models/forcing/keys.h"

#include <math.h>

#include "host/base/memory.h"

#define AT(member) .name = #member, .offset = offsetof(ForcingSettings, member)

static const char *const types[] = {"none", "mass_flux", "constant", NULL};

static const Key keys[] = {
    {AT(type), .type = KEY_CHOICE, .fallback = "none", .choices = types,
     .help = "mass_flux adjusts the force every step; constant holds it"},
    {AT(mass_flux), .type = KEY_REAL, .fallback = "1",
     .help = "The volume mean of rho u along the stream to hold"},
    {AT(force), .type = KEY_REAL, .help = "The constant force per volume"},
    {AT(direction), .type = KEY_CHOICE, .choices = AXIS_CHOICES,
     .help = "The axis of the stream, for the force and, with or without one, for Re_tau, c_f and "
             "separation; by default from the mesh and the flow"},
};

static DsemStatus check(Case *whole, void *settings) {
    const ForcingSettings *forcing = settings;
    TRY(key_require_selector(&forcing->header, "type", "mass_flux", (const char *[]){"mass_flux", NULL}));
    TRY(key_require_selector(&forcing->header, "type", "constant", (const char *[]){"force", NULL}));
    if (isinf((float)forcing->mass_flux))
        return key_reject(&forcing->header, "mass_flux",
                          "is so large that the force overflows. Check its exponent.");
    if (forcing->type == FORCING_CONSTANT && !key_given(&forcing->header, "force"))
        return key_reject(&forcing->header, "type", "a constant forcing needs `force = VALUE`.");
    if (forcing->type != FORCING_CONSTANT)
        key_warn_if_idle(&forcing->header, "type", (const char *[]){"force", NULL});
    const TimeSettings *time = &whole->time;
    /* The force is the missing mass flux over the step, and must fit single precision too. */
    const double shortest = 1e-30;
    if (forcing->type == FORCING_MASS_FLUX && (time->dt > 0 ? time->dt : time->cfl) < shortest)
        return key_reject(&time->header, time->dt > 0 ? "dt" : "cfl",
                          "is so small that the force which holds the mass flux overflows. Use %g or more.",
                          shortest);
    return DSEM_OK;
}

const KeyTable forcing_keys = {.section = "forcing",
                               .size = sizeof(ForcingSettings),
                               .keys = keys,
                               .key_count = COUNT_OF(keys),
                               .check = check,
                               .help = "A uniform force along the stream, with its work."};
