#include "host/case/listing.h"

#include <string.h>

#include "host/base/memory.h"
#include "host/base/text/text_buffer.h"
#include "host/case/key_value.h"
#include "host/case/source.h"
#include "host/case/text/quotes.h"

static void write_numbers(TextBuffer *page, const Key *key) {
    const bool whole = key->type != KEY_REAL && key->type != KEY_REALS;
    const bool any_count = key->type == KEY_INTEGERS || key->type == KEY_REALS;
    if (key->count && !any_count)
        text_append(page, "%d ", key->count);
    SCOPED char *range = key_range_text(key);
    text_append(page, "%s%s%s%s%s", any_count ? "list of " : "", whole ? "integer" : "number",
                key->count || any_count ? "s" : "", *range ? ", " : "", range);
}

static void write_values(TextBuffer *page, const Key *key) {
    static const char *const plain[] = {[KEY_BOOLEAN] = "`yes`, `no`",
                                        [KEY_AXES] = "any of `x y z`, or `none`",
                                        [KEY_TEXT] = "text",
                                        [KEY_PATH] = "path",
                                        [KEY_FORMULA] = "formula"};
    if (key->type == KEY_CHOICE || key->type == KEY_VARIANT) {
        for (int i = 0; key->choices[i]; i++)
            text_append(page, "%s`%s`", i ? ", " : "", key->choices[i]);
        text_append(page, "%s", key->type == KEY_VARIANT ? ", then its numbers" : "");
    } else if (plain[key->type]) {
        text_append(page, "%s", plain[key->type]);
    } else {
        write_numbers(page, key);
    }
    for (int i = 0, listed = 0; i < FORMULA_VARIABLES; i++)
        if (key->variables >> i & 1)
            text_append(page, "%s%s", listed++ ? ", " : " of ", formula_variable_names[i]);
}

static void write_row(TextBuffer *page, const Key *key) {
    text_append(page, "\n| `%s` | ", key->name);
    write_values(page, key);
    if (key->fallback)
        text_append(page, " | `%s` | ", key->fallback);
    else
        text_append(page, " | %s | ", key->required ? "required" : "");
    for (const char *at = key->help; at && *at; at++)
        text_append(page, "%s%c", *at == '|' ? "\\" : "", *at);
    if (key->replaces)
        text_append(page, ". With `--set` it drops the file's `%s`", key->replaces);
    text_append(page, " |");
}

static void write_rows(TextBuffer *page, const KeyTable *table) {
    for (int k = 0; k < table->key_count; k++)
        write_row(page, &table->keys[k]);
}

char *key_reference(const KeyTable *const *tables) {
    TextBuffer page = {0};
    text_append(
        &page, "# Case keys\n\nThis page is the output of `dsem keys`, which reads the parser's own tables.\n"
               "[Case files](case-files.md) describes the syntax. Any number may be a formula.");
    for (const KeyTable *const *each = tables; *each; each++) {
        const KeyTable *founder = *each;
        if (!founder->help)
            continue;
        text_append(&page, "\n\n## [%s%s]\n\n%s", founder->section, founder->labelled ? ".NAME" : "",
                    founder->help);
        if (founder->key_count)
            text_append(&page, "\n\n| Key | Values | Default | Meaning |\n|---|---|---|---|");
        write_rows(&page, founder);
        for (const KeyTable *const *added = tables; *added; added++)
            if (*added != founder && strcmp((*added)->section, founder->section) == 0)
                write_rows(&page, *added);
    }
    text_append(&page, "\n");
    return page.text;
}

/* Values are written as the user gave them, formulas and all, so that they load to the very same bits. */
static void write_key(TextBuffer *text, const char *prefix, const char *name, const char *value) {
    SCOPED char *written = quoted_if_needed(value);
    text_append(text, "%s%s = %s\n", prefix, name, written);
}

/* A heading alone can switch a feature on, so a section that was left out appears as a comment. */
static void write_section(TextBuffer *text, const SectionSource *section) {
    const char *prefix = section->line == LINE_NONE ? "; " : "";
    SCOPED char *label = section->label ? quoted_if_needed(section->label) : NULL;
    text_append(text, "\n%s[%s%s%s]\n", prefix, section->name, label ? "." : "", label ? label : "");
    for (int i = 0; strcmp(section->name, CONSTANTS_SECTION) == 0 && i < section->entry_count; i++)
        write_key(text, prefix, section->entries[i].name, section->entries[i].value);
    for (const SectionPart *part = section->parts; part < section->parts + section->part_count; part++)
        for (int k = 0; k < part->table->key_count; k++) {
            const Key *key = &part->table->keys[k];
            const Entry *entry = source_entry(section, key->name);
            if (entry || key->fallback)
                write_key(text, prefix, key->name, entry ? entry->value : key->fallback);
        }
}

char *case_as_run(const Case *settings) {
    const CaseSource *source = settings->written;
    TextBuffer text = {0};
    text_append(&text, "; The case as run by dsem %s, with defaults and overrides filled in.\n",
                DSEM_VERSION);
    for (const KeyTable *const *table = source->tables; *table; table++)
        for (int i = 0; i < source->section_count; i++)
            if (source->sections[i]->parts[0].table == *table)
                write_section(&text, source->sections[i]);
    return text.text;
}
