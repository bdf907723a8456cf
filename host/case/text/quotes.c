#include "host/case/text/quotes.h"

#include "host/base/memory.h"
#include "host/base/text/text_buffer.h"
#include "host/base/text/typeset.h"
#include "host/case/text/characters.h"

typedef struct {
    const char *opening, *closing;
} Quote;

static const Quote quotes[] = {{"\"", "\""}, {"'", "'"}, {"\u201C", "\u201D"}, {"\u2018", "\u2019"}};

static const Quote *quote_at(const char *text) {
    for (int i = 0; i < COUNT_OF(quotes); i++)
        if (strncmp(text, quotes[i].opening, strlen(quotes[i].opening)) == 0)
            return &quotes[i];
    return NULL;
}

size_t quoted_length(const char *text) {
    const Quote *quote = quote_at(text);
    if (!quote)
        return 0;
    const size_t width = strlen(quote->opening);
    const char *end = strstr(text + width, quote->closing);
    while (end && width == 1 && end[1] == *end)
        end = strstr(end + 2, quote->closing);
    return end ? (size_t)(end - text) + width : 0;
}

char *unquoted(const char *text) {
    SCOPED char *copy = text_format("%s", text);
    const char *trimmed = trim_blanks(copy);
    const size_t length = quoted_length(trimmed);
    if (!length || trimmed[length])
        return text_format("%s", trimmed);
    const size_t width = strlen(quote_at(trimmed)->opening);
    char *inside = NEW(char, length);
    for (size_t from = width, to = 0; from < length - width; from++) {
        inside[to++] = trimmed[from];
        from += width == 1 && trimmed[from] == trimmed[0];
    }
    return inside;
}

char *quoted_if_needed(const char *text) {
    bool needed = !*text || *text == ' ' || text[strlen(text) - 1] == ' ';
    for (const char *at = text; *at; at++)
        needed |= is_one_of(*at, ";#\"'\\[]") || quote_at(at) || (*at != ' ' && blank_length(at));
    if (!needed)
        return text_format("%s", text);
    TextBuffer quoted = {0};
    text_append(&quoted, "\"");
    for (const char *at = text; *at; at++)
        text_append_bytes(&quoted, *at == '"' ? "\"\"" : at, *at == '"' ? 2 : 1);
    text_append(&quoted, "\"");
    return quoted.text;
}

/* `4;6;4` and `x;z` are more likely lists than comments, and are left to be refused. */
static bool starts_comment(const char *text) {
    if (*text != ';')
        return *text == '#';
    const char *rest = skip_blanks(text + 1);
    const bool lists_axes = is_one_of(*rest, "xyzXYZ") && !rest[strspn(rest, "xyzXYZ;" BLANKS)];
    return !lists_axes && !is_one_of(*rest, "0123456789+-.(");
}

char *plain_value(const char *text) {
    SCOPED char *plain = plain_signs(text, strlen(text));
    char *end = plain;
    while (*end && !starts_comment(end))
        end++;
    *end = '\0';
    return text_format("%s", trim_blanks(plain));
}
