#include "host/case/source.h"

#include <stdarg.h>
#include <stdio.h>

#include "host/base/memory.h"
#include "host/base/nearest_name.h"
#include "host/case/case_limits.h"
#include "host/case/characters.h"
#include "host/case/constants.h"
#include "host/case/section_boundary.h"
#include "host/case/sections.h"
#include "host/case/typing.h"

CaseSource *source_create(const char *path) {
    CaseSource *source = NEW(CaseSource, 1);
    source->path = path;
    source->sections = NEW(SectionSource *, CASE_MAX_SECTIONS + section_place_count);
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
        free(section->label);
        free(section);
    }
    free(source->sections);
    free(source);
}

static SectionSource *find_or_add(CaseSource *source, const Section *table, const char *label) {
    for (int i = 0; i < source->section_count; i++) {
        SectionSource *section = source->sections[i];
        if (section->table == table && (!label || strcmp(label, section->label) == 0))
            return section;
    }
    SectionSource *section = NEW(SectionSource, 1);
    *section = (SectionSource){
        .table = table, .label = label ? text_format("%s", label) : NULL, .path = source->path};
    source->sections[source->section_count++] = section;
    return section;
}

SectionSource *source_section_of(CaseSource *source, const Section *table) {
    return find_or_add(source, table, NULL);
}

static DsemStatus find_table(const char *name, const Section **table) {
    SCOPED const char **names = NEW(const char *, section_place_count + 1);
    for (int i = 0; i < section_place_count; i++)
        names[i] = section_places[i].table->name;
    const int index = name_index(name, names);
    if (index < 0) {
        SCOPED char *advice = name_advice(name, names);
        return FAIL(DSEM_BAD_INPUT, "unknown section `%.64s`. %s", name, advice);
    }
    *table = section_places[index].table;
    return DSEM_OK;
}

DsemStatus source_open(CaseSource *source, const char *heading, int line, SectionSource **section) {
    SCOPED char *name = text_format("%s", skip_blanks(heading));
    char *after_name = name + strcspn(name, "." BLANKS);
    const char *rest = skip_blanks(after_name);
    SCOPED char *label = unquoted(rest + (*rest == '.'));
    *after_name = '\0';
    const Section *table = NULL;
    TRY(find_table(name, &table));
    if (table->labelled && !*label)
        return FAIL(DSEM_BAD_INPUT, "[%s] needs a name, as in [%s.NAME].", table->name, table->name);
    if (!table->labelled && *label)
        return FAIL(DSEM_BAD_INPUT, "[%s] stands once and takes no name. Remove `%.64s`.", table->name,
                    label);
    if (table->labelled && source->section_count >= CASE_MAX_SECTIONS)
        return FAIL(DSEM_BAD_INPUT, "too many sections. The limit is %d.", CASE_MAX_SECTIONS);
    /* Other labels keep their letter case, which may tell two boundaries of a mesh apart. */
    const char *spelling = table == &boundary_section && same_name(label, "default") ? "default" : label;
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

const Key *key_named(const Section *table, const char *name) {
    for (int i = 0; i < table->key_count; i++)
        if (same_name(table->keys[i].name, name))
            return &table->keys[i];
    return NULL;
}

static DsemStatus reject_key(const Section *table, const char *name) {
    SCOPED const char **names = NEW(const char *, table->key_count + 1);
    for (int i = 0; i < table->key_count; i++)
        names[i] = table->keys[i].name;
    SCOPED char *advice = name_advice(name, names);
    for (int i = 0; i < section_place_count; i++)
        if (key_named(section_places[i].table, name))
            return FAIL(DSEM_BAD_INPUT, "unknown key `%s` in [%s], though [%s] has one. %s", name,
                        table->name, section_places[i].table->name, advice);
    return FAIL(DSEM_BAD_INPUT, "unknown key `%.64s` in [%s]. %s", name, table->name, advice);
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

DsemStatus source_set(SectionSource *section, const char *name, const char *value, int line) {
    const Key *key = key_named(section->table, name);
    if (section->table == &constants_section)
        TRY(constant_check_name(name, section->entry_count));
    else if (!key)
        return reject_key(section->table, name);
    name = key ? key->name : name;
    Entry *earlier = source_entry(section, name);
    if (earlier && line != LINE_OVERRIDE)
        return FAIL(DSEM_BAD_INPUT, "`%s` is given twice in [%s], here and on line %d. Remove one.", name,
                    section->table->name, earlier->line);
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
    return FAIL(DSEM_BAD_INPUT, "%s%s%s%.200s%s%.64s: %s", place, section->table->name,
                section->label ? "." : "", section->label ? section->label : "", key ? "." : "",
                key ? key : "", failure_message());
}

bool key_given(const SectionHeader *section, const char *key) {
    const Entry *entry = source_entry(section->source, key);
    const Key *row = key_named(section->source->table, key);
    return entry && !(row && row->fallback && strcmp(entry->value, row->fallback) == 0);
}

DsemStatus key_require_selector(const SectionHeader *section, const char *selector, const char *example,
                                const char *const *dependents) {
    if (source_entry(section->source, selector))
        return DSEM_OK;
    for (const char *const *key = dependents; *key; key++)
        if (source_entry(section->source, *key))
            return key_reject(section, *key, "has no effect until [%s] has a `%s`. Add one, as in `%s = %s`.",
                              section->source->table->name, selector, selector, example);
    return DSEM_OK;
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
