#include "host/io/json.h"

#include <inttypes.h>
#include <math.h>
#include <stdbool.h>
#include <stdio.h>

#include "host/base/failure.h"
#include "host/base/memory.h"
#include "host/base/text/text_file.h"

static void require_memory(bool has_it) {
    if (has_it)
        return;
    failure_record("out of memory for JSON text.");
    failure_abort();
}

cJSON *json_set(cJSON *object, const char *name, cJSON *item) {
    require_memory(cJSON_GetObjectItemCaseSensitive(object, name)
                       ? cJSON_ReplaceItemInObjectCaseSensitive(object, name, item)
                       : cJSON_AddItemToObject(object, name, item));
    return item;
}

cJSON *json_number(double value) {
    if (!isfinite(value))
        return cJSON_CreateNull();
    char text[32] = "";
    for (int digits = 15; digits <= 17; digits++) {
        (void)snprintf(text, sizeof text, "%.*g", digits, value);
        if (strtod(text, NULL) == value)
            break;
    }
    return cJSON_CreateRaw(text);
}

void json_set_number(cJSON *object, const char *name, double value) {
    json_set(object, name, json_number(value));
}

void json_set_integer(cJSON *object, const char *name, int64_t value) {
    SCOPED char *text = text_format("%" PRId64, value);
    json_set(object, name, cJSON_CreateRaw(text));
}

void json_set_text(cJSON *object, const char *name, const char *text) {
    /* JSON is UTF-8, and a path or a title need not be. */
    SCOPED char *valid = text_format("%s", text);
    for (char *at = valid; *at;) {
        const size_t length = utf8_length(at);
        if (!length)
            *at = '?';
        at += length ? length : 1;
    }
    json_set(object, name, cJSON_CreateString(valid));
}

char *json_text(const cJSON *item) {
    char *printed = cJSON_Print(item);
    require_memory(printed);
    char *text = text_format("%s\n", printed);
    cJSON_free(printed);
    return text;
}
