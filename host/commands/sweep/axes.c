#include "host/commands/sweep/axes.h"

#include <math.h>

#include "host/base/memory.h"
#include "host/base/text/text_buffer.h"
#include "host/base/text/text_file.h"
#include "host/case/source.h"
#include "host/case/text/characters.h"
#include "host/case/text/quotes.h"
#include "host/commands/sweep/records.h"
#include "host/run/all_keys.h"

enum { FOLDER_NAME_LIMIT = 80 };

/* The section of `section.key`, or NULL if there is no such kind. */
static SectionSource *section_of(CaseSource *source, const char *key, const char **name) {
    const char *dot = strrchr(key, '.');
    SCOPED char *heading = text_format("%.*s", dot ? (int)(dot - key) : 0, key);
    SectionSource *section = NULL;
    if (!dot || source_open(source, heading, LINE_OVERRIDE, &section) != DSEM_OK)
        return NULL;
    *name = skip_blanks(dot + 1);
    return section;
}

/* The key of `key=...` as its table spells it. An unknown one is left for the case's parser to explain. */
static char *key_of(const char *assignment) {
    SCOPED char *written = text_format("%.*s", (int)strcspn(assignment, "="), assignment);
    const char *key = trim_blanks(written);
    CaseSource *source = source_create(all_key_tables(), "");
    const char *name = NULL;
    const SectionSource *section = section_of(source, key, &name);
    const Key *row = section ? key_named(section, name) : NULL;
    char *spelled = row ? text_format("%s%s%s.%s", section->name, section->label ? "." : "",
                                      section->label ? section->label : "", row->name)
                        : text_format("%s", key);
    source_destroy(source);
    return spelled;
}

const char *axes_value_in(Case *settings, const char *key) {
    const char *name = NULL;
    const SectionSource *section = section_of(settings->written, key, &name);
    const Entry *entry = section ? source_entry(section, name) : NULL;
    const Key *row = section ? key_named(section, name) : NULL;
    return entry ? entry->value : row && row->fallback ? row->fallback : "";
}

/* Up to the next comma that is in neither parentheses nor quotes. */
static size_t value_length(const char *text) {
    const char *at = skip_blanks(text);
    at += quoted_length(at);
    for (int depth = 0; *at && (*at != ',' || depth > 0); at++)
        depth += (*at == '(') - (*at == ')');
    return (size_t)(at - text);
}

static DsemStatus add_values(const char *axis, cJSON *values) {
    for (const char *at = strchr(axis, '='); *at; at += 1 + value_length(at + 1)) {
        SCOPED char *value = text_format("%.*s", (int)value_length(at + 1), at + 1);
        if (!*trim_blanks(value))
            return FAIL(DSEM_BAD_INPUT,
                        "--vary %.200s: a value is empty. Remove the comma, or write \"\" for the key's "
                        "default.",
                        axis);
        cJSON_AddItemToArray(values, cJSON_CreateString(trim_blanks(value)));
    }
    return DSEM_OK;
}

static DsemStatus add_axis(const SweepOptions *options, const char *written, cJSON *axes) {
    SCOPED char *axis = NULL;
    TRY(text_decode("--vary", written, strlen(written), &axis));
    SCOPED char *key = key_of(axis);
    if (!strchr(axis, '=') || !strchr(key, '.'))
        return FAIL(DSEM_BAD_INPUT,
                    "--vary %.200s: expected section.key=value,value, as in filter.strength=0,1,2.", axis);
    if (cJSON_GetObjectItemCaseSensitive(axes, key))
        return FAIL(DSEM_BAD_INPUT, "--vary names %.200s twice. Give all its values in one list.", key);
    for (int i = 0; i < options->override_count; i++) {
        SCOPED char *set_key = key_of(options->overrides[i]);
        if (!strcmp(set_key, key))
            return FAIL(DSEM_BAD_INPUT, "--set and --vary both name %.200s. Remove one.", key);
    }
    if (!isnan(options->duration) && (!strcmp(key, "time.end") || !strcmp(key, "time.steps")))
        return FAIL(DSEM_BAD_INPUT, "--duration would override the values of %s. Remove one.", key);
    if (!isnan(options->settle) && !strcmp(key, "statistics.start"))
        return FAIL(DSEM_BAD_INPUT, "--settle would override the values of %s. Remove one.", key);
    return add_values(axis, json_set(axes, key, cJSON_CreateArray()));
}

static DsemStatus combine(const cJSON *axes, cJSON **combinations) {
    double product = 1;
    for (const cJSON *axis = axes->child; axis; axis = axis->next)
        product *= cJSON_GetArraySize(axis);
    if (product > SWEEP_MAX_MEMBERS)
        return FAIL(DSEM_BAD_INPUT, "these values make %.0f members, and a sweep holds %d. Split it.",
                    product, SWEEP_MAX_MEMBERS);
    *combinations = cJSON_CreateArray();
    for (int index = 0; index < (int)product; index++) {
        cJSON *combination = cJSON_CreateObject();
        int stride = (int)product;
        for (const cJSON *axis = axes->child; axis; axis = axis->next) {
            const int count = cJSON_GetArraySize(axis);
            stride /= count;
            json_set_text(combination, axis->string,
                          cJSON_GetArrayItem(axis, index / stride % count)->valuestring);
        }
        cJSON_AddItemToArray(*combinations, combination);
    }
    return DSEM_OK;
}

DsemStatus axes_combinations(const SweepOptions *options, cJSON **combinations) {
    if (!options->axis_count)
        return FAIL(DSEM_BAD_INPUT, "nothing is varied. Add an option such as --vary filter.strength=0,1,2.");
    SCOPED_JSON cJSON *axes = cJSON_CreateObject();
    for (int i = 0; i < options->axis_count; i++)
        TRY(add_axis(options, options->axes[i], axes));
    return combine(axes, combinations);
}

char *combination_text(const cJSON *combination) {
    TextBuffer text = {0};
    text_append(&text, "%s", "");
    for (const cJSON *value = combination->child; value; value = value->next)
        text_append(&text, "%s%s=%s", text.length ? ", " : "", value->string, value->valuestring);
    return text.text;
}

/* Keeps letters, digits and decimal points, and puts one underscore for each run of anything else. */
static void append_plain(TextBuffer *name, const char *text) {
    bool has_gap = false;
    const size_t start = name->length;
    for (; *text && name->length < FOLDER_NAME_LIMIT; text++) {
        const bool is_plain =
            starts_name(*text) || is_digit(*text) || (is_one_of(*text, ".-") && is_digit(text[1]));
        if (is_plain)
            text_append(name, "%s%c", name->length == start ? "-" : has_gap ? "_" : "", *text);
        has_gap = !is_plain;
    }
}

char *combination_folder(const cJSON *combination, int number) {
    TextBuffer name = {0};
    text_append(&name, "%02d", number);
    for (const cJSON *value = combination->child; value; value = value->next) {
        append_plain(&name, strrchr(value->string, '.') + 1);
        append_plain(&name, value->valuestring);
    }
    return name.text;
}
