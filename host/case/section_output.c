#include "host/case/section_output.h"

#include <ctype.h>
#include <math.h>
#include <string.h>

#include "host/base/memory.h"
#include "host/base/nearest_name.h"
#include "host/case/case.h"
#include "kernels/api/output_kernels.h"

#define AT(member) .name = #member, .offset = offsetof(OutputSettings, member)
#define WORD(constant, name, components) #name,

const char *const field_variable_names[] = {FIELD_VARIABLES(WORD) NULL};
static const char *const at_end_choices[] = {"auto", "yes", "no", NULL};
static const char *const precisions[] = {"double", "single", NULL};

static const Key keys[] = {
    {AT(checkpoint_interval), .type = KEY_REAL, .fallback = "0", .range = RANGE_NOT_NEGATIVE,
     .help = "Flow time between checkpoints; 0 for none"},
    {AT(checkpoint_every), .type = KEY_LONG, .fallback = "0", .range = RANGE_NOT_NEGATIVE,
     .help = "Steps between checkpoints; 0 for none"},
    {AT(checkpoint_minutes), .type = KEY_REAL, .fallback = "30", .range = RANGE_NOT_NEGATIVE,
     .help = "The longest wall-clock time without a checkpoint; 0 for no limit"},
    {AT(checkpoints_kept), .type = KEY_INTEGER, .fallback = "3", .range = RANGE_NOT_NEGATIVE,
     .help = "How many of the newest checkpoints stay; 0 keeps all"},
    {AT(history_every), .type = KEY_LONG, .fallback = "10", .range = RANGE_NOT_NEGATIVE,
     .help = "Steps between rows of history.csv; 0 gives only the first and the last"},
    {AT(wall_time), .type = KEY_TEXT,
     .help = "Writes a checkpoint and stops within this wall-clock time: " DURATION_FORMS},
    {AT(fields_interval), .type = KEY_REAL, .fallback = "0", .range = RANGE_NOT_NEGATIVE,
     .help = "Flow time between field files; 0 for none"},
    {AT(fields_every), .type = KEY_LONG, .fallback = "0", .range = RANGE_NOT_NEGATIVE,
     .help = "Steps between field files; 0 for none"},
    {AT(fields_at_end), .type = KEY_CHOICE, .fallback = "auto", .choices = at_end_choices,
     .help = "Field files of the last step; auto leaves out the volume beyond 2e7 points, unless asked for"},
    {AT(fields), .type = KEY_TEXT,
     .help = "The variables in field files, or none: density, velocity, pressure, temperature, mach, "
             "vorticity, q_criterion, divergence, eddy_viscosity, shock_viscosity. By default all but "
             "divergence and viscosities that the case lacks"},
    {AT(fields_precision), .type = KEY_CHOICE, .fallback = "single", .choices = precisions,
     .help = "Of the variables in field files"},
    {AT(fields_order), .type = KEY_INTEGER, .range = RANGE_BETWEEN, .minimum = 1, .maximum = MAX_ORDER,
     .help = "Of the cells in field files; by default the solution's, or the geometry's if that is higher"},
    {AT(fields_parts), .type = KEY_INTEGER, .range = RANGE_BETWEEN, .minimum = 1, .maximum = 1e6,
     .help = "Parts of a field file, which a parallel ParaView shares out; by default one per 2^24 points"},
    {AT(surfaces), .type = KEY_BOOLEAN, .fallback = "yes",
     .help = "Writes the walls with their loads, whenever fields are due"},
    {AT(mean_fields), .type = KEY_BOOLEAN, .fallback = "no",
     .help = "Writes fields, Reynolds stresses and wall loads averaged from statistics.start on"},
    {AT(forces), .type = KEY_BOOLEAN, .fallback = "yes",
     .help = "Writes forces.csv, if there are boundaries"},
    {AT(forces_every), .type = KEY_LONG, .range = RANGE_NOT_NEGATIVE,
     .help = "Steps between rows of forces.csv; by default history_every"},
    {AT(probes_every), .type = KEY_LONG, .range = RANGE_NOT_NEGATIVE,
     .help = "Steps between rows of probes.csv; by default history_every"},
    {AT(moment_centre), .type = KEY_REAL, .count = 3, .fallback = "0 0 0",
     .help = "The point that moments are taken about"},
    {AT(reference_pressure), .type = KEY_REAL, .range = RANGE_NOT_NEGATIVE,
     .help = "Taken off the pressure in forces and cp; by default 1/(gamma M^2)"},
    {AT(reference_dynamic_pressure), .type = KEY_REAL, .fallback = "0.5", .range = RANGE_POSITIVE,
     .help = "Divides cp and cf"},
};

/* Reads a number that starts with a digit, and moves past it. */
static bool take_number(const char **text, double *value) {
    if (!isdigit((unsigned char)**text))
        return false;
    char *end = NULL;
    *value = strtod(*text, &end);
    *text = end;
    return isfinite(*value);
}

static bool take_character(const char **text, char wanted) {
    const bool found = **text == wanted;
    *text += found;
    return found;
}

/* Two parts alone are refused: Slurm reads 10:30 as minutes and seconds, and LSF as hours and minutes. */
static bool parse_clock_time(const char *text, double *seconds) {
    double days = 0;
    double hours = 0;
    double minutes = 0;
    if (strchr(text, '-') && !(take_number(&text, &days) && take_character(&text, '-')))
        return false;
    if (!(take_number(&text, &hours) && take_character(&text, ':') && take_number(&text, &minutes) &&
          take_character(&text, ':') && take_number(&text, seconds)))
        return false;
    *seconds += 60 * (minutes + 60 * (hours + 24 * days));
    return !*text;
}

bool duration_parse(const char *text, double *seconds) {
    static const char units[] = "smhd";
    static const double unit_seconds[] = {1, 60, 3600, 86400};
    if (strchr(text, ':'))
        return parse_clock_time(text, seconds);
    if (!take_number(&text, seconds))
        return false;
    text += strspn(text, " ");
    if (!*text)
        return true;
    const char *unit = strchr(units, tolower((unsigned char)*text));
    if (!unit || text[1])
        return false;
    *seconds *= unit_seconds[unit - units];
    return true;
}

static DsemStatus choose_variables(OutputSettings *output) {
    output->field_variables =
        output->fields ? 0 : ((1U << FIELD_VARIABLE_COUNT) - 1) & ~(1U << FIELD_DIVERGENCE);
    if (!output->fields || same_name(output->fields, "none"))
        return DSEM_OK;
    SCOPED char *words = text_format("%s", output->fields);
    char *rest = NULL;
    for (char *word = strtok_r(words, ", \t\n", &rest); word; word = strtok_r(NULL, ", \t\n", &rest)) {
        const int variable = name_index(word, field_variable_names);
        if (variable < 0) {
            SCOPED char *advice = name_advice(word, field_variable_names);
            return key_reject(&output->header, "fields", "there is no variable `%s`. %s", word, advice);
        }
        output->field_variables |= 1U << variable;
    }
    return DSEM_OK;
}

static DsemStatus check(const Case *whole, void *settings) {
    OutputSettings *output = settings;
    if (!key_given(&output->header, "forces_every"))
        output->forces_every = output->history_every;
    if (!key_given(&output->header, "probes_every"))
        output->probes_every = output->history_every;
    if (!key_given(&output->header, "reference_pressure"))
        output->reference_pressure = 1 / whole->gas.model.temperature_per_theta;
    TRY(choose_variables(output));
    if (output->wall_time && !duration_parse(output->wall_time, &output->wall_seconds))
        return key_reject(&output->header, "wall_time", "`%s` is not a duration. Give " DURATION_FORMS ".",
                          output->wall_time);
    return DSEM_OK;
}

const Section output_section = {.name = "output",
                                .size = sizeof(OutputSettings),
                                .keys = keys,
                                .key_count = COUNT_OF(keys),
                                .check = check,
                                .help =
                                    "What the run writes, and when. The last step always has a checkpoint."};
