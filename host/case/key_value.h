/* From the text of one key to its member. */
#pragma once

#include "host/case/formula/compile.h"
#include "host/case/keys.h"

/* The message of a failure does not say where the text is from. A path must be absolute already. */
DsemStatus key_value_parse(const Key *key, const char *text, FormulaScope *scope, void *settings);
void key_value_release(const Key *key, void *settings);

/* "positive", "from 1 to 20" and so on; empty for any finite number. Free it. */
char *key_range_text(const Key *key);
