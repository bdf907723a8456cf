/* The keys that a sweep varies, and their combinations. */
#pragma once

#include "host/case/case.h"
#include "host/commands/sweep/options.h"
#include "host/io/json.h"

enum { SWEEP_MAX_MEMBERS = 2000 };

/* An array with an object {key: value} for each combination; the last key changes fastest. */
DsemStatus axes_combinations(const SweepOptions *options, cJSON **combinations);

/* The text of `section.key` in a case, its default if the case has none, or "". */
const char *axes_value_in(Case *settings, const char *key);

/* "filter.strength=1, scheme.order=6". Free it. */
char *combination_text(const cJSON *combination);

/* "03-strength-1-order-6": the number makes it unique, and the rest is safe in any file system. Free it. */
char *combination_folder(const cJSON *combination, int number);
