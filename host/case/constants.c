#include "host/case/constants.h"

#include <math.h>

#include "host/base/log.h"
#include "host/base/memory.h"
#include "host/base/nearest_name.h"
#include "host/case/case_limits.h"
#include "host/case/characters.h"
#include "host/case/section_gas.h"

struct Definition {
    const SectionSource *section;
    const char *text;
    Formula *formula;
    bool started, is_used;
};

static const char *const gas_names[] = {"gamma", "mach", "reynolds", "prandtl", NULL};

const Section constants_section = {
    .name = "constants",
    .size = sizeof(SectionHeader),
    .help = "Names of your own, as in `height = 2` or `r = sqrt(x^2 + y^2)`, for any formula or number."};

DsemStatus constant_check_name(const char *name, int defined_count) {
    if (!*name || name[name_length(name)])
        return FAIL(DSEM_BAD_INPUT, "`%.64s` is no name. Use letters, digits and _, with a letter first.",
                    name);
    if (formula_reserves(name) || name_index(name, gas_names) >= 0)
        return FAIL(DSEM_BAD_INPUT,
                    "`%s` already has a meaning in formulas. Choose another name, such as `%s0`.", name,
                    name);
    if (defined_count >= CASE_MAX_CONSTANTS)
        return FAIL(DSEM_BAD_INPUT, "too many constants. The limit is %d.", CASE_MAX_CONSTANTS);
    return DSEM_OK;
}

static DsemStatus compile(Constants *constants, Definition *definition) {
    if (!definition->text)
        return FAIL(DSEM_BAD_INPUT, "this key is required. Add it to [gas].");
    if (definition->started)
        return FAIL(DSEM_BAD_INPUT, "its definition leads back to itself.");
    if (constants->depth > CONSTANT_MAX_FORWARD_DEPTH)
        return FAIL(DSEM_BAD_INPUT,
                    "more than %d constants in a chain are used before they are defined. Reorder them.",
                    CONSTANT_MAX_FORWARD_DEPTH);
    definition->started = true;
    const unsigned variables = definition->section->table == &constants_section ? ~0U : 0;
    constants->depth++;
    TRY(formula_compile(definition->text, variables, &constants->scope, &definition->formula));
    constants->depth--;
    if (!definition->formula->variables && isnan(definition->formula->program[0].constant))
        return FAIL(DSEM_BAD_INPUT, "`%.64s` is not a number.", definition->text);
    return DSEM_OK;
}

static DsemStatus define(Constants *constants, int index) {
    Definition *definition = &constants->definitions[index];
    if (!definition->formula && compile(constants, definition) != DSEM_OK) {
        if (constants->blamed)
            return DSEM_BAD_INPUT;
        constants->blamed = true;
        return source_blame(definition->section, constants->names[index]);
    }
    return DSEM_OK;
}

static DsemStatus resolve(FormulaScope *scope, int index, const Formula **formula) {
    Constants *constants = (Constants *)scope;
    TRY(define(constants, index));
    constants->definitions[index].is_used = true;
    *formula = constants->definitions[index].formula;
    return DSEM_OK;
}

DsemStatus constants_create(CaseSource *source, Constants *constants) {
    const SectionSource *own = source_section_of(source, &constants_section);
    const SectionSource *gas = source_section_of(source, &gas_section);
    const int capacity = own->entry_count + COUNT_OF(gas_names);
    const char **names = NEW(const char *, capacity);
    Definition *definitions = NEW(Definition, capacity);
    *constants = (Constants){{.names = names, .resolve = resolve}, names, definitions, 0, false};
    int count = 0;
    for (; count < own->entry_count; count++) {
        names[count] = own->entries[count].name;
        definitions[count] = (Definition){.section = own, .text = own->entries[count].value};
    }
    for (const char *const *name = gas_names; *name; name++, count++) {
        const Entry *entry = source_entry(gas, *name);
        names[count] = *name;
        definitions[count] = (Definition){
            .section = gas, .text = entry ? entry->value : key_named(&gas_section, *name)->fallback};
    }
    for (int i = 0; i < count; i++)
        TRY(define(constants, i));
    return DSEM_OK;
}

void constants_warn_of_idle_overrides(const Constants *constants, CaseSource *source) {
    const SectionSource *own = source_section_of(source, &constants_section);
    SCOPED const char **used = NEW(const char *, own->entry_count + 1);
    for (int i = 0, count = 0; i < own->entry_count; i++)
        if (constants->definitions[i].is_used)
            used[count++] = constants->names[i];
    for (int i = 0; i < own->entry_count; i++)
        if (own->entries[i].line == LINE_OVERRIDE && !constants->definitions[i].is_used) {
            SCOPED char *advice = name_advice(constants->names[i], used);
            log_line("warning: constants.%s has no effect, since the case uses no such name. %s",
                     constants->names[i], advice);
        }
}

void constants_destroy(Constants *constants) {
    for (int i = 0; constants->names[i]; i++)
        formula_destroy(constants->definitions[i].formula);
    free(constants->names);
    free(constants->definitions);
}
