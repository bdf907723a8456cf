#include "host/case/ini_text.h"

#include <ini.h>
#include <stdio.h>

#include "host/base/memory.h"
#include "host/base/text/text_buffer.h"
#include "host/base/text/typeset.h"
#include "host/case/text/characters.h"
#include "host/case/text/quotes.h"

/* inih's line buffer is fixed when the library is built, usually at 200 characters. So it is fed only the
 * head of each statement, already free of comments, and a value is taken from the same place in the whole
 * one. */
typedef struct {
    CaseSource *source;
    SectionSource *section;
    const char *next; /* the first line not yet read */
    int lines_read;
    TextBuffer statement;
    int line; /* where the statement starts */
    const char *head;
    bool awaits_key; /* inih has been fed a statement, and has not called back */
    DsemStatus status;
} Reader;

static const char *skip_any_blanks(const char *text) {
    while (blank_length(text))
        text += blank_length(text);
    return text;
}

static size_t indent_of(const char *line) {
    return (size_t)(skip_any_blanks(line) - line);
}

/* Adds the next line, less its comment. A quote counts only where a value or a label starts. */
static void take_line(Reader *reader) {
    const size_t length = strcspn(reader->next, "\n");
    SCOPED char *line = text_format("%.*s", (int)length, reader->next);
    reader->next += length + (reader->next[length] == '\n');
    reader->lines_read++;
    TextBuffer *statement = &reader->statement;
    const char *at = skip_any_blanks(line);
    const char *opening = statement->length ? NULL : strpbrk(at, *at == '[' ? "." BLANKS : "=:");
    const char *quote = opening ? skip_any_blanks(opening + 1) : NULL;
    const char *after_blank = at;
    while (*at && !(at == after_blank && is_one_of(*at, ";#"))) {
        const size_t blank = blank_length(at);
        const size_t quoted = at == quote ? quoted_length(at) : 0;
        const size_t kept = quoted ? quoted : 1;
        text_append_bytes(statement, blank ? " " : at, kept);
        const bool closes_heading = statement->text[0] == '[' && *at == ']';
        at += blank ? blank : kept;
        if (blank || quoted || closes_heading)
            after_blank = at;
    }
    while (statement->length && statement->text[statement->length - 1] == ' ')
        statement->text[--statement->length] = '\0';
}

static bool starts_statement(const char *text) {
    const char *after_name = text + name_length(text);
    const char *sign = skip_any_blanks(after_name);
    return *text == '[' || (after_name > text && ((sign[0] == '=' && sign[1] != '=') || *after_name == ':'));
}

/* A value goes on after a backslash, and on lines that are indented further and are no key. */
static bool goes_on(Reader *reader, size_t indent) {
    TextBuffer *statement = &reader->statement;
    if (!statement->length || statement->text[0] == '[')
        return false;
    const char *next = skip_any_blanks(reader->next);
    if (!*next || starts_statement(next))
        return false;
    if (statement->text[statement->length - 1] == '\\') {
        statement->text[statement->length - 1] = ' ';
        return true;
    }
    text_append_bytes(statement, " ", 1);
    return *next != '\n' && indent_of(reader->next) > indent;
}

static DsemStatus open_section(Reader *reader) {
    char *heading = trim_blanks(reader->statement.text);
    const size_t last = strlen(heading) - 1;
    if (heading[last] != ']')
        return FAIL(DSEM_BAD_INPUT, "a heading is `[name]`, alone on its line.");
    heading[last] = '\0';
    return source_open(reader->source, heading + 1, reader->line, &reader->section);
}

/* inih reports neither empty sections nor long names, so headings stop here. */
static char *feed_statement(char *head, int capacity, void *context) {
    Reader *reader = context;
    if (reader->awaits_key)
        reader->status =
            FAIL(DSEM_BAD_INPUT, "expected `key = value` or `[section]`. A comment starts with ; or #.");
    while (reader->status == DSEM_OK && *reader->next) {
        const size_t indent = indent_of(reader->next);
        reader->statement.length = 0;
        reader->line = reader->lines_read + 1;
        do
            take_line(reader);
        while (goes_on(reader, indent));
        if (!reader->statement.length)
            continue;
        if (reader->statement.text[0] == '[') {
            reader->status = open_section(reader);
            continue;
        }
        reader->head = head;
        reader->awaits_key = true;
        return snprintf(head, (size_t)capacity, "%.*s\n", capacity - 3, reader->statement.text) > 0 ? head
                                                                                                    : NULL;
    }
    return NULL;
}

static int take_key(void *context, const char *section, const char *name, const char *value_head) {
    (void)section;
    Reader *reader = context;
    reader->awaits_key = false;
    const size_t start = (size_t)(value_head - reader->head);
    SCOPED char *value = unquoted(start < reader->statement.length ? reader->statement.text + start : "");
    if (reader->section)
        reader->status = source_set(reader->source, reader->section, name, value, reader->line);
    else
        reader->status =
            FAIL(DSEM_BAD_INPUT, "`%s` stands before any [section]. Put its heading above it.", name);
    return reader->status == DSEM_OK;
}

DsemStatus source_read_ini(CaseSource *source, const char *text) {
    Reader reader = {.source = source, .next = text};
    const int result = ini_parse_stream(feed_statement, &reader, take_key, &reader);
    free(reader.statement.text);
    if (reader.status != DSEM_OK)
        return FAIL(reader.status, "%s:%d: %s", source->path, reader.line, failure_message());
    if (result != 0)
        return FAIL(DSEM_BAD_INPUT, "%s:%d: this line cannot be read as INI.", source->path, reader.line);
    return DSEM_OK;
}

static DsemStatus apply_override(CaseSource *source, const char *override) {
    SCOPED char *heading = text_format("%s", override);
    for (char *at = heading; (at = strpbrk(at, "\r\n"));)
        *at = ' ';
    char *equals = strchr(heading, '=');
    char *dot = equals ? memrchr(heading, '.', (size_t)(equals - heading)) : NULL;
    if (!dot)
        return FAIL(DSEM_BAD_INPUT, "expected section.key=value, as in time.end=10.");
    *equals = *dot = '\0';
    SectionSource *section = NULL;
    TRY(source_open(source, heading, LINE_OVERRIDE, &section));
    SCOPED char *value = unquoted(equals + 1);
    return source_set(source, section, trim_blanks(dot + 1), value, LINE_OVERRIDE);
}

DsemStatus source_override(CaseSource *source, const char *override) {
    if (apply_override(source, override) != DSEM_OK)
        return FAIL(DSEM_BAD_INPUT, "--set %.200s: %s", override, failure_message());
    return DSEM_OK;
}
