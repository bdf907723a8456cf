/* Building JSON with cJSON, whose own numbers lose digits. */
#pragma once

#include <cjson/cJSON.h>
#include <stdint.h>

/* Each sets a member of `object`, and replaces one of the same name. Numbers read back exactly; those that
 * are not finite are null. */
void json_set_number(cJSON *object, const char *name, double value);
void json_set_integer(cJSON *object, const char *name, int64_t value);
void json_set_text(cJSON *object, const char *name, const char *text);

/* The same for any `item`, which `object` then owns. Returns the item. */
cJSON *json_set(cJSON *object, const char *name, cJSON *item);

/* A new number, written as json_set_number does, for the caller to add to an array. */
cJSON *json_number(double value);

/* The item as indented text with a final newline. The caller frees it. */
char *json_text(const cJSON *item);
