#include "host/initial/keys.h"

#include "host/base/memory.h"
#include "host/base/text/nearest_name.h"
#include "host/case/case.h"
#include "host/models/forcing/keys.h"
#include "host/models/inflow/keys.h"

#define AT(member) .name = #member, .offset = offsetof(InitialSettings, member)

static const char *const types[] = {"formula", "channel", "taylor_green", "isotropic", "inflow", NULL};

static const Key keys[] = {
    {AT(type), .type = KEY_CHOICE, .fallback = "formula", .choices = types, .help = "The field at time 0"},
    STATE_KEYS(InitialSettings, FORMULA_OF_POSITION_AND_TIME),
    {AT(seed), .type = KEY_LONG, .fallback = "1", .range = RANGE_NOT_NEGATIVE,
     .help = "Chooses the random phases and noise"},
    {AT(amplitude), .type = KEY_REAL, .fallback = "0.05", .range = RANGE_NOT_NEGATIVE,
     .help = "channel: amplitude of each of the nine waves that trip the flow"},
    {AT(wall_normal), .type = KEY_CHOICE, .choices = AXIS_CHOICES,
     .help = "channel: the axis across the walls; by default from the boundaries"},
    {AT(noise), .type = KEY_REAL, .fallback = "0", .range = RANGE_NOT_NEGATIVE,
     .help = "Amplitude of pointwise velocity noise, added to any field"},
    {AT(spectrum), .replaces = "spectrum_file", .type = KEY_FORMULA, .variables = 1 << FORMULA_WAVENUMBER,
     .help = "isotropic: the energy spectrum E(k)"},
    {AT(spectrum_file), .replaces = "spectrum", .type = KEY_PATH,
     .help = "isotropic: a table of k and E, in place of `spectrum`"},
    {AT(spectrum_columns), .type = KEY_INTEGER, .count = 2, .fallback = "1 2", .range = RANGE_POSITIVE,
     .help = "isotropic: the table's columns of k and E"},
    {AT(spectrum_scale), .type = KEY_REAL, .count = 2, .fallback = "1 1", .range = RANGE_POSITIVE,
     .help = "isotropic: factors on the table's k and E"},
    {AT(turbulent_mach), .type = KEY_REAL, .range = RANGE_POSITIVE,
     .help = "isotropic: scales the field to this sqrt(<u.u>)/c"},
    {AT(dilatational_fraction), .type = KEY_REAL, .fallback = "0", .range = RANGE_BETWEEN, .minimum = 0,
     .maximum = 1, .help = "isotropic: the share of energy in curl-free modes"},
    {AT(max_wavenumber), .type = KEY_INTEGER, .range = RANGE_POSITIVE,
     .help = "isotropic: the last shell to fill; by default what the grid resolves"},
    {AT(boundary), .type = KEY_TEXT,
     .help = "inflow: the boundary whose mean state fills the domain, if there are several inflows"},
};

/* A boundary with a profile or turbulence goes before a plain inflow, and a wall's opening comes last. */
static int inflow_rank(const InitialSettings *initial, const BoundarySettings *boundary) {
    if ((boundary_traits(boundary->type) & BOUNDARY_READS_STATE) != BOUNDARY_READS_STATE)
        return 0;
    if (initial->boundary)
        return same_name(initial->boundary, boundary->header.label);
    if (boundary_traits(boundary->type) & BOUNDARY_SOLID)
        return 1;
    return inflow_of(boundary)->is_on ? 4 : (boundary->type == BOUNDARY_FARFIELD ? 2 : 3);
}

static DsemStatus choose_inflow(const Case *whole, InitialSettings *initial) {
    const BoundarySettings *rival = NULL;
    int best = 0;
    for (int i = 0; i < whole->boundary_count; i++) {
        const int rank = inflow_rank(initial, &whole->boundaries[i]);
        if (rank > best) {
            best = rank;
            initial->inflow = &whole->boundaries[i];
            rival = NULL;
        } else if (rank == best) {
            rival = &whole->boundaries[i];
        }
    }
    if (!initial->inflow)
        return key_reject(&initial->header, initial->boundary ? "boundary" : "type",
                          "needs a [boundary.%s] of type inflow, supersonic_inflow or farfield.",
                          initial->boundary ? initial->boundary : "NAME");
    if (rival)
        return key_reject(&initial->header, "type",
                          "both `%s` and `%s` are inflows. Choose one with `boundary = NAME`.",
                          initial->inflow->header.label, rival->header.label);
    return DSEM_OK;
}

/* The channel's field takes its speed from forcing.mass_flux, whatever the forcing. */
static void warn_of_idle_keys(const Case *whole, const InitialSettings *initial) {
    const SectionHeader *header = &initial->header;
    const ForcingSettings *forcing = forcing_settings(whole);
    if (initial->type != INITIAL_ISOTROPIC)
        key_warn_if_idle(header, "type",
                         (const char *[]){"spectrum", "spectrum_file", "spectrum_columns", "spectrum_scale",
                                          "turbulent_mach", "dilatational_fraction", "max_wavenumber", NULL});
    if (initial->type != INITIAL_INFLOW)
        key_warn_if_idle(header, "type", (const char *[]){"boundary", NULL});
    if (initial->type != INITIAL_CHANNEL)
        key_warn_if_idle(header, "type", (const char *[]){"amplitude", "wall_normal", NULL});
    if (initial->type != INITIAL_CHANNEL && forcing->type != FORCING_MASS_FLUX)
        key_warn_if_idle(&forcing->header, "type", (const char *[]){"mass_flux", NULL});
}

static DsemStatus check(Case *whole, void *settings) {
    InitialSettings *initial = settings;
    const SectionHeader *header = &initial->header;
    TRY(key_require_selector(header, "type", "isotropic",
                             (const char *[]){"spectrum", "spectrum_file", "turbulent_mach", NULL}));
    TRY(key_require_selector(header, "type", "channel", (const char *[]){"amplitude", "wall_normal", NULL}));
    TRY(key_require_selector(header, "type", "inflow", (const char *[]){"boundary", NULL}));
    warn_of_idle_keys(whole, initial);
    if (initial->type == INITIAL_INFLOW)
        TRY(choose_inflow(whole, initial));
    if (initial->type == INITIAL_ISOTROPIC && !initial->spectrum == !initial->spectrum_file)
        return key_reject(header, "type",
                          "isotropic turbulence needs one of `spectrum` and `spectrum_file`.");
    SCOPED char *user = text_format("an initial field of type %s", types[initial->type]);
    TRY(state_formulas_limit(header, &initial->state, initial->type == INITIAL_FORMULA ? ~0U : 0, user));
    return state_formulas_check(header, &initial->state);
}

const KeyTable initial_keys = {.section = "initial",
                               .size = sizeof(InitialSettings),
                               .keys = keys,
                               .key_count = COUNT_OF(keys),
                               .check = check,
                               .help = "The flow at the start."};
