#include "host/base/text/typeset.h"

#include <string.h>

#include "host/base/memory.h"

typedef struct {
    const char *from, *to; /* `to` is never the longer */
} Pair;

static const Pair blanks[] = {{" ", " "},      {"\t", " "},     {"\f", " "},
                              {"\v", " "},     {"\u00A0", " "}, {"\u2009", " "},
                              {"\u202F", " "}, {"\u3000", " "}, {"\u200B", " "}};
static const Pair signs[] = {
    {"\u2212", "-"}, {"\u2013", "-"}, {"\u00D7", "*"}, {"\u00B7", "*"}, {"\u03C0", "pi"}};

static const Pair *pair_at(const char *text, const Pair *pairs, int count) {
    for (int i = 0; i < count; i++)
        if (*text == *pairs[i].from && strncmp(text, pairs[i].from, strlen(pairs[i].from)) == 0)
            return &pairs[i];
    return NULL;
}

size_t blank_length(const char *text) {
    const Pair *blank = pair_at(text, blanks, COUNT_OF(blanks));
    return blank ? strlen(blank->from) : 0;
}

char *plain_signs(const char *text, size_t length) {
    char *plain = NEW(char, length + 1);
    char *next = plain;
    for (const char *end = text + length; text < end;) {
        const Pair *pair = pair_at(text, signs, COUNT_OF(signs));
        pair = pair ? pair : pair_at(text, blanks, COUNT_OF(blanks));
        next = mempcpy(next, pair ? pair->to : text, pair ? strlen(pair->to) : 1);
        text += pair ? strlen(pair->from) : 1;
    }
    return plain;
}
