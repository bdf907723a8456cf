#include "host/case/source.h"

#include <stdarg.h>
#include <stdio.h>

#include "host/base/log.h"
#include "host/base/memory.h"
#include "host/base/text/nearest_name.h"
#include "host/case/formula/compile.h"
#include "host/case/text/characters.h"
#include "host/case/text/limits.h"
#include "host/case/text/quotes.h"

const char *const gas_constant_names[] = {"gamma", "mach", "reynolds", "prandtl", NULL};

static int table_count(const CaseSource *source) {
    int count = 0;
    while (source->tables[count])
        count++;
    return count;
}

CaseSource *source_create(const KeyTable *const *tables, const char *path) {
    CaseSource *source = NEW(CaseSource, 1);
    *source = (CaseSource){.tables = tables, .path = path};
    source->sections = NEW(SectionSource *, CASE_MAX_SECTIONS + table_count(source));
    return source;
}

static void remove_entry(SectionSource *section, Entry *entry) {
    if (!entry)
        return;
    free(entry->name);
    free(entry->value);
    section->entry_count--;
    memmove(entry, entry + 1, (size_t)(section->entries + section->entry_count - entry) * sizeof *entry);
}

void source_destroy(CaseSource *source) {
    for (int i = 0; i < source->section_count; i++) {
        SectionSource *section = source->sections[i];
        while (section->entry_count)
            remove_entry(section, &section->entries[section->entry_count - 1]);
        free(section->entries);
        free(section->parts);
        free(section->label);
        free(section);
    }
    free(source->sections);
    free(source);
}

const KeyTable *source_founder(const CaseSource *source, const char *name) {
    for (const KeyTable *const *table = source->tables; *table; table++)
        if ((*table)->help && same_name((*table)->section, name))
            return *table;
    return NULL;
}

static SectionSource *find_or_add(CaseSource *source, const KeyTable *founder, const char *label) {
    for (int i = 0; i < source->section_count; i++) {
        SectionSource *section = source->sections[i];
        if (section->parts[0].table == founder && (!label || strcmp(label, section->label) == 0))
            return section;
    }
    SectionSource *section = NEW(SectionSource, 1);
    *section = (SectionSource){.name = founder->section,
                               .parts = NEW(SectionPart, table_count(source)),
                               .label = label ? text_format("%s", label) : NULL,
                               .path = source->path};
    section->parts[section->part_count++].table = founder;
    for (const KeyTable *const *table = source->tables; *table; table++)
        if (*table != founder && strcmp((*table)->section, founder->section) == 0)
            section->parts[section->part_count++].table = *table;
    source->sections[source->section_count++] = section;
    return section;
}

SectionSource *source_section(CaseSource *source, const char *name) {
    return find_or_add(source, source_founder(source, name), NULL);
}

bool section_takes(const SectionSource *section, const KeyTable *table) {
    return strcmp(section->name, table->section) == 0;
}

void *source_part_settings(const SectionSource *section, const KeyTable *table) {
    for (int i = 0; i < section->part_count; i++)
        if (section->parts[i].table == table)
            return section->parts[i].settings;
    return NULL;
}

void *section_settings(const SectionHeader *section, const KeyTable *table) {
    return source_part_settings(section->source, table);
}

static DsemStatus reject_section(const CaseSource *source, const char *name) {
    SCOPED const char **names = NEW(const char *, table_count(source) + 1);
    for (int i = 0, count = 0; source->tables[i]; i++)
        if (source->tables[i]->help)
            names[count++] = source->tables[i]->section;
    SCOPED char *advice = name_advice(name, names);
    return FAIL(DSEM_BAD_INPUT, "unknown section `%.64s`. %s", name, advice);
}

DsemStatus source_open(CaseSource *source, const char *heading, int line, SectionSource **section) {
    SCOPED char *name = text_format("%s", skip_blanks(heading));
    char *after_name = name + strcspn(name, "." BLANKS);
    const char *rest = skip_blanks(after_name);
    SCOPED char *label = unquoted(rest + (*rest == '.'));
    *after_name = '\0';
    const KeyTable *table = source_founder(source, name);
    if (!table)
        return reject_section(source, name);
    if (table->labelled && !*label)
        return FAIL(DSEM_BAD_INPUT, "[%s] needs a name, as in [%s.NAME].", table->section, table->section);
    if (!table->labelled && *label)
        return FAIL(DSEM_BAD_INPUT, "[%s] stands once and takes no name. Remove `%.64s`.", table->section,
                    label);
    if (table->labelled && source->section_count >= CASE_MAX_SECTIONS)
        return FAIL(DSEM_BAD_INPUT, "too many sections. The limit is %d.", CASE_MAX_SECTIONS);
    /* Other labels keep their letter case, which may tell two boundaries of a mesh apart. */
    const char *spelling = same_name(name, "boundary") && same_name(label, "default") ? "default" : label;
    *section = find_or_add(source, table, table->labelled ? spelling : NULL);
    if ((*section)->line == LINE_NONE)
        (*section)->line = line;
    return DSEM_OK;
}

Entry *source_entry(const SectionSource *section, const char *name) {
    for (int i = 0; name && i < section->entry_count; i++)
        if (strcmp(section->entries[i].name, name) == 0)
            return &section->entries[i];
    return NULL;
}

static const Key *key_in(const KeyTable *table, const char *name) {
    for (int i = 0; i < table->key_count; i++)
        if (same_name(table->keys[i].name, name))
            return &table->keys[i];
    return NULL;
}

const Key *key_named(const SectionSource *section, const char *name) {
    const Key *key = NULL;
    for (int i = 0; !key && i < section->part_count; i++)
        key = key_in(section->parts[i].table, name);
    return key;
}

static DsemStatus reject_key(const CaseSource *source, const SectionSource *section, const char *name) {
    int count = 0;
    for (int i = 0; i < section->part_count; i++)
        count += section->parts[i].table->key_count;
    SCOPED const char **names = NEW(const char *, count + 1);
    count = 0;
    for (int i = 0; i < section->part_count; i++)
        for (int k = 0; k < section->parts[i].table->key_count; k++)
            names[count++] = section->parts[i].table->keys[k].name;
    SCOPED char *advice = name_advice(name, names);
    for (const KeyTable *const *table = source->tables; *table; table++)
        if (key_in(*table, name))
            return FAIL(DSEM_BAD_INPUT, "unknown key `%s` in [%s], though [%s] has one. %s", name,
                        section->name, (*table)->section, advice);
    return FAIL(DSEM_BAD_INPUT, "unknown key `%.64s` in [%s]. %s", name, section->name, advice);
}

static DsemStatus check_constant_name(const char *name, int defined_count) {
    if (!*name || name[name_length(name)])
        return FAIL(DSEM_BAD_INPUT, "`%.64s` is no name. Use letters, digits and _, with a letter first.",
                    name);
    if (formula_reserves(name) || name_index(name, gas_constant_names) >= 0)
        return FAIL(DSEM_BAD_INPUT,
                    "`%s` already has a meaning in formulas. Choose another name, such as `%s0`.", name,
                    name);
    if (defined_count >= CASE_MAX_CONSTANTS)
        return FAIL(DSEM_BAD_INPUT, "too many constants. The limit is %d.", CASE_MAX_CONSTANTS);
    return DSEM_OK;
}

static void drop_replaced(SectionSource *section, const char *names) {
    for (const char *at = names; at && *at; at = skip_blanks(at + name_length(at))) {
        SCOPED char *name = text_format("%.*s", (int)name_length(at), at);
        Entry *entry = source_entry(section, name);
        if (entry && entry->line != LINE_OVERRIDE)
            remove_entry(section, entry);
    }
}

/* Text keeps every character; in anything else, typographic signs and a comment with no blank before it go.
 */
static char *stored_value(const Key *key, const char *value) {
    return key && (key->type == KEY_TEXT || key->type == KEY_PATH) ? text_format("%s", value)
                                                                   : plain_value(value);
}

DsemStatus source_set(const CaseSource *source, SectionSource *section, const char *name, const char *value,
                      int line) {
    const Key *key = key_named(section, name);
    if (strcmp(section->name, CONSTANTS_SECTION) == 0)
        TRY(check_constant_name(name, section->entry_count));
    else if (!key)
        return reject_key(source, section, name);
    name = key ? key->name : name;
    Entry *earlier = source_entry(section, name);
    if (earlier && line != LINE_OVERRIDE)
        return FAIL(DSEM_BAD_INPUT, "`%s` is given twice in [%s], here and on line %d. Remove one.", name,
                    section->name, earlier->line);
    if (!*value && line != LINE_OVERRIDE)
        return FAIL(DSEM_BAD_INPUT, "`%s` has no value. Give one, or remove the line.", name);
    if (!*value) {
        remove_entry(section, earlier);
        return DSEM_OK;
    }
    if (earlier) {
        free(earlier->value);
        *earlier = (Entry){earlier->name, stored_value(key, value), line};
    } else {
        section->entries = memory_resize(section->entries, (size_t)section->entry_count + 1, sizeof(Entry));
        section->entries[section->entry_count++] =
            (Entry){text_format("%s", name), stored_value(key, value), line};
    }
    if (key && line == LINE_OVERRIDE)
        drop_replaced(section, key->replaces);
    return DSEM_OK;
}

DsemStatus source_blame(const SectionSource *section, const char *key) {
    const Entry *entry = source_entry(section, key);
    const int line = entry ? entry->line : section->line;
    SCOPED char *place =
        line > 0 ? text_format("%s:%d: ", section->path, line)
                 : text_format("%s: %s", section->path, line == LINE_OVERRIDE && entry ? "--set " : "");
    return FAIL(DSEM_BAD_INPUT, "%s%s%s%.200s%s%.64s: %s", place, section->name, section->label ? "." : "",
                section->label ? section->label : "", key ? "." : "", key ? key : "", failure_message());
}

bool key_given(const SectionHeader *section, const char *key) {
    const Entry *entry = source_entry(section->source, key);
    const Key *row = key_named(section->source, key);
    return entry && !(row && row->fallback && strcmp(entry->value, row->fallback) == 0);
}

DsemStatus key_require_selector(const SectionHeader *section, const char *selector, const char *example,
                                const char *const *dependents) {
    if (source_entry(section->source, selector))
        return DSEM_OK;
    for (const char *const *key = dependents; *key; key++)
        if (source_entry(section->source, *key))
            return key_reject(section, *key, "has no effect until [%s] has a `%s`. Add one, as in `%s = %s`.",
                              section->source->name, selector, selector, example);
    return DSEM_OK;
}

void key_warn_if_idle(const SectionHeader *section, const char *selector, const char *const *keys) {
    const Entry *chosen = source_entry(section->source, selector);
    for (const char *const *key = keys; *key; key++) {
        if (!key_given(section, *key) || (chosen && chosen->line == LINE_OVERRIDE &&
                                          source_entry(section->source, *key)->line != LINE_OVERRIDE))
            continue;
        (void)key_reject(section, *key, "has no effect with `%s = %.64s`. Remove it, or change `%s`.",
                         selector, chosen ? chosen->value : key_named(section->source, selector)->fallback,
                         selector);
        log_line("warning: %s", failure_message());
    }
}

bool key_drop_if_overridden(const SectionHeader *section, const char *key, const char *selector) {
    const Entry *chosen = source_entry(section->source, selector);
    Entry *entry = source_entry(section->source, key);
    if (!chosen || chosen->line != LINE_OVERRIDE || !entry || entry->line == LINE_OVERRIDE)
        return false;
    remove_entry(section->source, entry);
    return true;
}

DsemStatus key_reject(const SectionHeader *section, const char *key, const char *format, ...) {
    char problem[2048] = "";
    va_list arguments;
    va_start(arguments, format);
    (void)vsnprintf(problem, sizeof problem, format, arguments);
    va_end(arguments);
    failure_record("%s", problem);
    return source_blame(section->source, key);
}
