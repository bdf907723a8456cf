#include "host/monitors/modes/keys.h"

#include "host/base/memory.h"

#define AT(member) .name = #member, .offset = offsetof(ModesSettings, member)

static const Key keys[] = {
    {AT(filter_analysis), .type = KEY_BOOLEAN, .fallback = "no",
     .help = "Writes modes.csv: the last field's mode amplitudes, before and after one filtering"},
};

const KeyTable modes_keys = {
    .section = "statistics", .size = sizeof(ModesSettings), .keys = keys, .key_count = COUNT_OF(keys)};
