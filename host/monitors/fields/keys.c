#include "host/monitors/fields/keys.h"

#include <string.h>

#include "host/base/memory.h"
#include "host/base/text/nearest_name.h"
#include "kernels/monitors/fields/arguments.h"

#define AT(member) .name = #member, .offset = offsetof(FieldsSettings, member)

#define WORD(constant, name, components) #name,

const char *const field_variable_names[] = {FIELD_VARIABLES(WORD) NULL};
static const char *const at_end_choices[] = {"auto", "yes", "no", NULL};
static const char *const precisions[] = {"double", "single", NULL};

static const Key keys[] = {
    {AT(fields_interval), .type = KEY_REAL, .fallback = "0", .range = RANGE_NOT_NEGATIVE,
     .help = "Flow time between field files; 0 for none"},
    {AT(fields_every), .type = KEY_LONG, .fallback = "0", .range = RANGE_NOT_NEGATIVE,
     .help = "Steps between field files; 0 for none"},
    {AT(fields_at_end), .type = KEY_CHOICE, .fallback = "auto", .choices = at_end_choices,
     .help = "Field files of the last step; auto leaves out the volume beyond 2e7 points, unless asked for"},
    {AT(fields), .type = KEY_TEXT,
     .help = "The variables in field files, or none: density, velocity, pressure, temperature, mach, "
             "vorticity, q_criterion, divergence, eddy_viscosity, shock_viscosity, blend, shear_reynolds. By "
             "default all but divergence, shear_reynolds and those of models that the case lacks"},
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
};

static DsemStatus check(Case *whole, void *settings) {
    (void)whole;
    FieldsSettings *output = settings;
    output->field_variables = output->fields ? 0
                                             : ((1U << FIELD_VARIABLE_COUNT) - 1) &
                                                   ~(1U << FIELD_DIVERGENCE | 1U << FIELD_SHEAR_REYNOLDS);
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

const KeyTable fields_keys = {.section = "output",
                              .size = sizeof(FieldsSettings),
                              .keys = keys,
                              .key_count = COUNT_OF(keys),
                              .check = check};
