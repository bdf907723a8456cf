/* The keys in which two cases differ, by their parsed values: `0.5` equals `1/2`, and a key follows the
 * constants that it uses. */
#pragma once

#include "host/base/records.h"
#include "host/case/case.h"

/* The texts belong to the two cases. */
typedef struct {
    const char *section, *label; /* the label is NULL in a section that stands once */
    const char *key;             /* NULL if one case lacks the whole section */
    bool is_path;
    const char *before, *now; /* as written; NULL where absent */
} KeyDifference;

/* Returns KeyDifference records, to be released with records_clear. Both cases must have the same key tables.
 */
Records case_differences(const Case *before, const Case *now);

/* As in "gas.mach was `0.2` and is now `0.4`". The caller frees it. */
char *difference_text(const KeyDifference *difference);
