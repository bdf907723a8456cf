#include "host/case/load.h"

#include <errno.h>
#include <string.h>
#include <unistd.h>

#include "host/base/log.h"
#include "host/base/memory.h"
#include "host/base/text/text_file.h"
#include "host/case/constants.h"
#include "host/case/ini_text.h"
#include "host/case/key_value.h"
#include "host/case/text/limits.h"
#include "host/case/text/value_list.h"

static const char *file_name_of(const char *path) {
    const char *slash = strrchr(path, '/');
    return slash ? slash + 1 : path;
}

/* A path in the file starts from the file's folder, and one on the command line from the working folder. */
static DsemStatus make_absolute(const char *case_path, Entry *entry) {
    const char *home = getenv("HOME");
    const int folder_length = entry->line == LINE_OVERRIDE ? 0 : (int)(file_name_of(case_path) - case_path);
    SCOPED char *path =
        home && strncmp(entry->value, "~/", 2) == 0
            ? text_format("%s%s", home, entry->value + 1)
            : text_format("%.*s%s", entry->value[0] == '/' ? 0 : folder_length, case_path, entry->value);
    SCOPED char *working_folder = path[0] == '/' ? NULL : getcwd(NULL, 0);
    if (path[0] != '/' && !working_folder)
        return FAIL(DSEM_BAD_INPUT, "the working folder is unknown (%s). Give an absolute path.",
                    strerror(errno));
    free(entry->value);
    entry->value = working_folder ? text_format("%s/%s", working_folder, path) : text_format("%s", path);
    if (strpbrk(entry->value, "\r\n"))
        return FAIL(DSEM_BAD_INPUT,
                    "a folder's name holds a line break, which a case file cannot. Rename it.");
    return DSEM_OK;
}

static DsemStatus parse_key(const SectionSource *section, const Key *key, FormulaScope *scope,
                            void *settings) {
    Entry *entry = source_entry(section, key->name);
    if (entry && key->type == KEY_PATH)
        TRY(make_absolute(section->path, entry));
    if (!entry && key->required)
        return FAIL(DSEM_BAD_INPUT, "this key is required. Add it to [%s%s%s].", section->name,
                    section->label ? "." : "", section->label ? section->label : "");
    if (entry && key->type == KEY_REALS && value_list_may_be_one_number(entry->value))
        log_line("warning: %s: `%s = %.64s` is read as two numbers. If that is a decimal comma, write a "
                 "point; if not, put a blank after it.",
                 section->path, key->name, entry->value);
    const char *text = entry ? entry->value : key->fallback;
    return text ? key_value_parse(key, text, scope, settings) : DSEM_OK;
}

/* The settings of one table, for all the sections that take it: a member of the case, or new memory. */
static char *settings_storage(Case *whole, const KeyTable *table, bool is_labelled) {
    if (table->is_member && !is_labelled)
        return (char *)whole + table->member;
    const int count = case_section_count(whole, table);
    char *array = count ? memory_allocate((size_t)count, table->size) : NULL;
    if (table->is_member) {
        memcpy((char *)whole + table->member, &array, sizeof array);
        memcpy((char *)whole + table->count_member, &count, sizeof count);
    }
    return array;
}

static void place_settings(Case *whole, const KeyTable *table) {
    CaseSource *source = whole->written;
    const bool is_labelled = source_founder(source, table->section)->labelled;
    if (!is_labelled)
        source_section(source, table->section);
    char *settings = settings_storage(whole, table, is_labelled);
    for (int i = 0; settings && i < source->section_count; i++) {
        SectionSource *section = source->sections[i];
        for (SectionPart *part = section->parts; part < section->parts + section->part_count; part++)
            if (part->table == table) {
                part->settings = settings;
                *(SectionHeader *)settings =
                    (SectionHeader){section, section->label, section->line != LINE_NONE};
                settings += table->size;
            }
    }
}

static DsemStatus parse_section(const SectionSource *section, FormulaScope *scope) {
    for (const SectionPart *part = section->parts; part < section->parts + section->part_count; part++)
        for (int k = 0; k < part->table->key_count; k++)
            if (parse_key(section, &part->table->keys[k], scope, part->settings) != DSEM_OK)
                return source_blame(section, part->table->keys[k].name);
    return DSEM_OK;
}

static DsemStatus check_section(Case *whole, const SectionSource *section) {
    /* The founding table is the first part, and is checked last. */
    for (int i = 1; i <= section->part_count; i++) {
        const SectionPart *part = &section->parts[i % section->part_count];
        if (part->table->check)
            TRY(part->table->check(whole, part->settings));
    }
    return DSEM_OK;
}

static DsemStatus check_sections(Case *whole) {
    const CaseSource *source = whole->written;
    for (const KeyTable *const *table = source->tables; *table; table++)
        for (int i = 0; i < source->section_count; i++)
            if (source->sections[i]->parts[0].table == *table)
                TRY(check_section(whole, source->sections[i]));
    return DSEM_OK;
}

/* The title goes into JSON and HTML, so it is one line of UTF-8 wherever it comes from. */
static DsemStatus settle_title(CaseSource *source) {
    SectionSource *section = source_section(source, "case");
    const Entry *given = source_entry(section, "title");
    const char *raw = given ? given->value : file_name_of(source->path);
    SCOPED char *title = NULL;
    TRY(text_decode(source->path, raw, strlen(raw), &title));
    title[strcspn(title, "\n")] = '\0';
    if (section->line == LINE_NONE)
        section->line = LINE_OVERRIDE;
    return source_set(source, section, "title", *title ? title : "untitled", LINE_OVERRIDE);
}

static DsemStatus fill_case(Case *whole, const char *text, int override_count, const char *const *overrides) {
    CaseSource *source = whole->written;
    SCOPED char *decoded = NULL;
    TRY(text_decode(whole->path, text, strlen(text), &decoded));
    TRY(source_read_ini(source, decoded));
    for (int i = 0; i < override_count; i++)
        TRY(source_override(source, overrides[i]));
    if (!source->section_count)
        return FAIL(DSEM_BAD_INPUT, "%s is empty. A case needs at least [mesh], [gas], [scheme] and [time].",
                    whole->path);
    TRY(settle_title(source));
    for (const KeyTable *const *table = source->tables; *table; table++)
        place_settings(whole, *table);
    Constants constants;
    DsemStatus status = constants_create(source, &constants);
    for (int i = 0; status == DSEM_OK && i < source->section_count; i++)
        status = parse_section(source->sections[i], &constants.scope);
    if (status == DSEM_OK)
        constants_warn_of_idle_overrides(&constants, source);
    constants_destroy(&constants);
    return status == DSEM_OK ? check_sections(whole) : status;
}

DsemStatus case_parse(const KeyTable *const *tables, const char *name, const char *text, int override_count,
                      const char *const *overrides, Case **settings) {
    Case *whole = NEW(Case, 1);
    whole->path = text_format("%s", name);
    whole->written = source_create(tables, whole->path);
    const DsemStatus status = fill_case(whole, text, override_count, overrides);
    if (status != DSEM_OK)
        case_destroy(whole);
    *settings = status == DSEM_OK ? whole : NULL;
    return status;
}

DsemStatus case_load(const KeyTable *const *tables, const char *path, int override_count,
                     const char *const *overrides, MPI_Comm comm, Case **settings) {
    *settings = NULL;
    SCOPED char *text = NULL;
    TRY(text_file_load(path, CASE_MAX_BYTES, comm, &text));
    const DsemStatus status =
        failure_agree(comm, case_parse(tables, path, text, override_count, overrides, settings));
    if (status != DSEM_OK) {
        case_destroy(*settings);
        *settings = NULL;
    }
    return status;
}

static void release_values(const SectionSource *section) {
    for (const SectionPart *part = section->parts; part < section->parts + section->part_count; part++)
        for (int k = 0; part->settings && k < part->table->key_count; k++)
            key_value_release(&part->table->keys[k], part->settings);
}

void case_destroy(Case *settings) {
    if (!settings)
        return;
    const CaseSource *source = settings->written;
    for (int i = 0; i < source->section_count; i++)
        release_values(source->sections[i]);
    for (const KeyTable *const *table = source->tables; *table; table++)
        if (!(*table)->is_member || (*table)->labelled)
            free(case_settings(settings, *table));
    source_destroy(settings->written);
    free(settings->path);
    free(settings);
}
