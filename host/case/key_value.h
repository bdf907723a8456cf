/* From the text of one key to its member. */
#pragma once

#include "host/case/formula/compile.h"
#include "host/case/keys.h"

/* Parses `text`, checks its range, and stores it in the key's member of `settings`. `scope` supplies the
 * constants. A path must be absolute already. The message of a failure does not say where the text is
 * from. */
DsemStatus key_value_parse(const Key *key, const char *text, FormulaScope *scope, void *settings);

/* Frees the text or formula, if any, that key_value_parse stored in `settings`. */
void key_value_release(const Key *key, void *settings);

/* The key's range in words: "positive", "from 1 to 20" and so on; empty for any finite number. The caller
 * frees it. */
char *key_range_text(const Key *key);
