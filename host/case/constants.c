#include "host/case/constants.h"

#include <math.h>
#include <string.h>

#include "host/base/log.h"
#include "host/base/memory.h"
#include "host/base/text/nearest_name.h"
#include "host/case/text/characters.h"
#include "host/case/text/limits.h"

struct Definition {
    const SectionSource *section;
    const char *text;
    Formula *formula;
    bool started, is_used;
};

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
    const unsigned variables = strcmp(definition->section->name, CONSTANTS_SECTION) == 0 ? ~0U : 0;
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
    const SectionSource *own = source_section(source, CONSTANTS_SECTION);
    const SectionSource *gas = source_section(source, "gas");
    int capacity = own->entry_count + 1;
    for (const char *const *name = gas_constant_names; *name; name++)
        capacity++;
    const char **names = NEW(const char *, capacity);
    Definition *definitions = NEW(Definition, capacity);
    *constants = (Constants){{.names = names, .resolve = resolve}, names, definitions, 0, false};
    int count = 0;
    for (; count < own->entry_count; count++) {
        names[count] = own->entries[count].name;
        definitions[count] = (Definition){.section = own, .text = own->entries[count].value};
    }
    for (const char *const *name = gas_constant_names; *name; name++, count++) {
        const Entry *entry = source_entry(gas, *name);
        names[count] = *name;
        definitions[count] =
            (Definition){.section = gas, .text = entry ? entry->value : key_named(gas, *name)->fallback};
    }
    for (int i = 0; i < count; i++)
        TRY(define(constants, i));
    return DSEM_OK;
}

void constants_warn_of_idle_overrides(const Constants *constants, CaseSource *source) {
    const SectionSource *own = source_section(source, CONSTANTS_SECTION);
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
