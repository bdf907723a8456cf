/* Cases and their keys, written out as text. The caller frees the strings that these return. */
#pragma once

#include "host/case/case.h"

/* Every section and key of `tables`, as a Markdown page. */
char *key_reference(const KeyTable *const *tables);

/* The case with defaults and overrides filled in. It loads to the same settings from any folder. */
char *case_as_run(const Case *settings);
