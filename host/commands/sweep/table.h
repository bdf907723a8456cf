/* The members side by side, from their summaries. Nothing here communicates. */
#pragma once

#include <stdbool.h>

#include "host/base/failure.h"
#include "host/io/json.h"

/* Replaces sweep.csv. It is written as `draft_path` first, so that groups may do this at the same time.
 * Once the sweep `has_ended`, a member that is still marked as running was interrupted. */
DsemStatus table_write(const char *folder, const cJSON *manifest, const char *draft_path, bool has_ended);

/* The closing table, through log_line. */
void table_print(const char *folder, const cJSON *manifest);
