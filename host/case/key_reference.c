#include "host/case/key_reference.h"

#include "host/base/memory.h"
#include "host/base/text_buffer.h"
#include "host/case/key_value.h"
#include "host/case/sections.h"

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

char *key_reference(void) {
    TextBuffer page = {0};
    text_append(
        &page, "# Case keys\n\nThis page is the output of `dsem keys`, which reads the parser's own tables.\n"
               "[Case files](case-files.md) describes the syntax. Any number may be a formula.");
    for (int i = 0; i < section_place_count; i++) {
        const Section *table = section_places[i].table;
        text_append(&page, "\n\n## [%s%s]\n\n%s", table->name, table->labelled ? ".NAME" : "", table->help);
        if (table->key_count)
            text_append(&page, "\n\n| Key | Values | Default | Meaning |\n|---|---|---|---|");
        for (int k = 0; k < table->key_count; k++)
            write_row(&page, &table->keys[k]);
    }
    text_append(&page, "\n");
    return page.text;
}
