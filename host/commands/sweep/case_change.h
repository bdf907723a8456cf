/* Whether two cases are the same flow, so that their results may stand in one sweep. */
#pragma once

#include "host/case/case.h"

/* A line `section.key = value` for each key that bears on the results up to any given step. The caller frees
 * it. */
char *case_result_keys(const Case *settings);

/* The first difference between two such texts, in words, or NULL if there is none. The caller frees it. */
char *case_change(const char *earlier, const char *present);
