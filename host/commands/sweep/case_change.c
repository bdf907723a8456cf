#include "host/commands/sweep/case_change.h"

#include <string.h>

#include "host/base/memory.h"
#include "host/base/text/text_buffer.h"
#include "host/case/listing.h"

/* The mesh file may move, since its content is compared instead. */
static bool may_change(const char *line) {
    static const char *const starts[] = {"case.title ",          "mesh.file ",        "time.end ",
                                         "time.steps ",          "output.wall_time ", "output.checkpoint",
                                         "statistics.reference_"};
    for (int i = 0; i < COUNT_OF(starts); i++)
        if (!strncmp(line, starts[i], strlen(starts[i])))
            return true;
    return false;
}

char *case_result_keys(const Case *settings) {
    SCOPED char *text = case_as_run(settings);
    TextBuffer essence = {0};
    text_append(&essence, "\n");
    const char *section = NULL;
    char *rest = NULL;
    for (char *line = strtok_r(text, "\n", &rest); line; line = strtok_r(NULL, "\n", &rest)) {
        line += strspn(line, "; ");
        if (*line == '[') {
            line[strlen(line) - 1] = '\0';
            section = line + 1;
        } else if (section) {
            SCOPED char *entry = text_format("%s.%s\n", section, line);
            if (!may_change(entry))
                text_append(&essence, "%s", entry);
        }
    }
    return essence.text;
}

/* The first line of `text` that `other` lacks, or NULL. Each line has a newline on both sides. */
static const char *line_missing_from(const char *text, const char *other) {
    for (const char *line = text + 1; *line; line = strchr(line, '\n') + 1)
        if (!memmem(other, strlen(other), line - 1, strcspn(line, "\n") + 2))
            return line;
    return NULL;
}

static char *value_of(const char *essence, const char *key) {
    SCOPED char *start = text_format("\n%s = ", key);
    const char *line = strstr(essence, start);
    const char *value = line ? line + strlen(start) : NULL;
    return value ? text_format("`%.*s`", (int)strcspn(value, "\n"), value) : text_format("not given");
}

char *case_change(const char *earlier, const char *present) {
    const char *line = line_missing_from(earlier, present);
    if (!line && !(line = line_missing_from(present, earlier)))
        return NULL;
    SCOPED char *key = text_format("%.*s", (int)(strstr(line, " = ") - line), line);
    SCOPED char *before = value_of(earlier, key);
    SCOPED char *now = value_of(present, key);
    return text_format("%s was %s and is now %s", key, before, now);
}
