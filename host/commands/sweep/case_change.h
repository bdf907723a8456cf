/* Whether two cases are the same flow, so that their results may stand in one sweep. */
#pragma once

#include "host/case/case.h"

/* A line `section.key = value` for each key that bears on the results up to any given step. Free it. */
char *case_essence(const Case *settings);

/* The first difference between two of those, in words; NULL if there is none. Free it. */
char *case_change(const char *earlier, const char *present);
