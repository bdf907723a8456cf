/* [case] and [constants]. */
#include "host/base/memory.h"
#include "host/case/sections/sections.h"
#include "host/case/source.h"

static const Key keys[] = {{.name = "title",
                            .type = KEY_TEXT,
                            .offset = offsetof(Case, title),
                            .help = "Heads logs and reports; by default the file's name"}};

const KeyTable case_keys = {.section = "case",
                            CASE_MEMBER(header),
                            .size = sizeof(Case),
                            .keys = keys,
                            .key_count = COUNT_OF(keys),
                            .help = "What the case is called."};

const KeyTable constants_keys = {
    .section = CONSTANTS_SECTION,
    .size = sizeof(SectionHeader),
    .help = "Names of your own, as in `height = 2` or `r = sqrt(x^2 + y^2)`, for any formula or number."};
