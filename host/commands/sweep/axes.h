/* The keys that a sweep varies, and their combinations. */
#pragma once

#include "host/case/case.h"
#include "host/commands/sweep/options.h"
#include "host/io/json.h"

enum { SWEEP_MAX_MEMBERS = 2000 };

/* Makes a new array with an object {key: value} for each combination of the --vary options; the last key
 * changes fastest. Release it with cJSON_Delete. */
DsemStatus axes_combinations(const SweepOptions *options, cJSON **combinations);

/* The text of `section.key` in a case, its default if the case has none, or "". The case owns the text, and
 * gains an empty section if it lacked that one. */
const char *axes_value_in(Case *settings, const char *key);

/* A combination for messages, as in "filter.strength=1, scheme.order=6". The caller frees it. */
char *combination_text(const cJSON *combination);

/* The name of a member's folder, as in "03-strength-1-order-6": the number makes it unique, and the rest is
 * safe in any file system. The caller frees it. */
char *combination_folder(const cJSON *combination, int number);
