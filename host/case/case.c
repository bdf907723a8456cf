#include "host/case/case.h"

#include <errno.h>
#include <string.h>
#include <unistd.h>

#include "host/base/log.h"
#include "host/base/memory.h"
#include "host/base/text_file.h"
#include "host/case/case_limits.h"
#include "host/case/constants.h"
#include "host/case/ini_text.h"
#include "host/case/key_value.h"
#include "host/case/sections.h"
#include "host/case/value_list.h"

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

static DsemStatus parse_key(const SectionSource *section, const Key *key, FormulaScope *scope) {
    Entry *entry = source_entry(section, key->name);
    if (entry && key->type == KEY_PATH)
        TRY(make_absolute(section->path, entry));
    if (!entry && key->required)
        return FAIL(DSEM_BAD_INPUT, "this key is required. Add it to [%s%s%s].", section->table->name,
                    section->label ? "." : "", section->label ? section->label : "");
    if (entry && key->type == KEY_REALS && value_list_may_be_one_number(entry->value))
        log_line("warning: %s: `%s = %.64s` is read as two numbers. If that is a decimal comma, write a "
                 "point; if not, put a blank after it.",
                 section->path, key->name, entry->value);
    const char *text = entry ? entry->value : key->fallback;
    return text ? key_value_parse(key, text, scope, section->settings) : DSEM_OK;
}

/* Gives each section of one kind its place in the case. */
static void place_sections(Case *whole, const SectionPlace *place) {
    CaseSource *source = whole->written;
    const Section *table = place->table;
    char *settings = (char *)whole + place->offset;
    if (table->labelled) {
        int *count = (int *)((char *)whole + place->count_offset);
        for (int i = 0; i < source->section_count; i++)
            *count += source->sections[i]->table == table;
        char *array = memory_allocate((size_t)*count, table->size);
        memcpy(settings, &array, sizeof array);
        settings = array;
    } else {
        source_section_of(source, table);
    }
    for (int i = 0; i < source->section_count; i++) {
        SectionSource *section = source->sections[i];
        if (section->table != table)
            continue;
        section->settings = settings;
        *(SectionHeader *)settings = (SectionHeader){section, section->label, section->line != LINE_NONE};
        settings += table->size;
    }
}

static DsemStatus parse_sections(const CaseSource *source, FormulaScope *scope) {
    for (int i = 0; i < source->section_count; i++) {
        const SectionSource *section = source->sections[i];
        for (int k = 0; k < section->table->key_count; k++)
            if (parse_key(section, &section->table->keys[k], scope) != DSEM_OK)
                return source_blame(section, section->table->keys[k].name);
    }
    return DSEM_OK;
}

static DsemStatus check_sections(const Case *whole) {
    for (const SectionPlace *place = section_places; place < section_places + section_place_count; place++)
        for (int i = 0; place->table->check && i < whole->written->section_count; i++)
            if (whole->written->sections[i]->table == place->table)
                TRY(place->table->check(whole, whole->written->sections[i]->settings));
    return DSEM_OK;
}

/* The title goes into JSON and HTML, so it is one line of UTF-8 wherever it comes from. */
static DsemStatus settle_title(CaseSource *source) {
    SectionSource *section = source_section_of(source, &case_section);
    const Entry *given = source_entry(section, "title");
    const char *raw = given ? given->value : file_name_of(source->path);
    SCOPED char *title = NULL;
    TRY(text_decode(source->path, raw, strlen(raw), &title));
    title[strcspn(title, "\n")] = '\0';
    if (section->line == LINE_NONE)
        section->line = LINE_OVERRIDE;
    return source_set(section, "title", *title ? title : "untitled", LINE_OVERRIDE);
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
    for (int i = 0; i < section_place_count; i++)
        place_sections(whole, &section_places[i]);
    Constants constants;
    DsemStatus status = constants_create(source, &constants);
    if (status == DSEM_OK)
        status = parse_sections(source, &constants.scope);
    if (status == DSEM_OK)
        constants_warn_of_idle_overrides(&constants, source);
    constants_destroy(&constants);
    return status == DSEM_OK ? check_sections(whole) : status;
}

DsemStatus case_parse(const char *name, const char *text, int override_count, const char *const *overrides,
                      Case **settings) {
    Case *whole = NEW(Case, 1);
    whole->path = text_format("%s", name);
    whole->written = source_create(whole->path);
    const DsemStatus status = fill_case(whole, text, override_count, overrides);
    if (status != DSEM_OK)
        case_destroy(whole);
    *settings = status == DSEM_OK ? whole : NULL;
    return status;
}

DsemStatus case_load(const char *path, int override_count, const char *const *overrides, MPI_Comm comm,
                     Case **settings) {
    *settings = NULL;
    SCOPED char *text = NULL;
    TRY(text_file_load(path, CASE_MAX_BYTES, comm, &text));
    const DsemStatus status =
        failure_agree(comm, case_parse(path, text, override_count, overrides, settings));
    if (status != DSEM_OK) {
        case_destroy(*settings);
        *settings = NULL;
    }
    return status;
}

void case_destroy(Case *settings) {
    if (!settings)
        return;
    for (int i = 0; i < settings->written->section_count; i++) {
        const SectionSource *section = settings->written->sections[i];
        for (int k = 0; section->settings && k < section->table->key_count; k++)
            key_value_release(&section->table->keys[k], section->settings);
    }
    for (const SectionPlace *place = section_places; place < section_places + section_place_count; place++)
        if (place->table->labelled) {
            void *array = NULL;
            memcpy(&array, (char *)settings + place->offset, sizeof array);
            free(array);
        }
    source_destroy(settings->written);
    free(settings->path);
    free(settings);
}
