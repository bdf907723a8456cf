#include "host/base/memory.h"
#include "host/base/text/quantity_text.h"
#include "host/case/sections/sections.h"

#define AT(member) .name = #member, .offset = offsetof(OutputSettings, member)
static const Key keys[] = {
    {AT(checkpoint_interval), .type = KEY_REAL, .fallback = "0", .range = RANGE_NOT_NEGATIVE,
     .help = "Flow time between checkpoints; 0 for none"},
    {AT(checkpoint_every), .type = KEY_LONG, .fallback = "0", .range = RANGE_NOT_NEGATIVE,
     .help = "Steps between checkpoints; 0 for none"},
    {AT(checkpoint_minutes), .type = KEY_REAL, .fallback = "30", .range = RANGE_NOT_NEGATIVE,
     .help = "The longest wall-clock time without a checkpoint; 0 for no limit"},
    {AT(checkpoints_kept), .type = KEY_INTEGER, .fallback = "3", .range = RANGE_NOT_NEGATIVE,
     .help = "How many of the newest checkpoints stay; 0 keeps all"},
    {AT(history_every), .type = KEY_LONG, .fallback = "10", .range = RANGE_NOT_NEGATIVE,
     .help = "Steps between rows of history.csv; 0 gives only the first and the last"},
    {AT(wall_time), .type = KEY_TEXT,
     .help = "Writes a checkpoint and stops within this wall-clock time: " DURATION_FORMS},
};

static DsemStatus check(Case *whole, void *settings) {
    (void)whole;
    OutputSettings *output = settings;
    if (output->wall_time && !duration_parse(output->wall_time, &output->wall_seconds))
        return key_reject(&output->header, "wall_time", "`%s` is not a duration. Give " DURATION_FORMS ".",
                          output->wall_time);
    return DSEM_OK;
}

const KeyTable output_keys = {.section = "output",
                              CASE_MEMBER(output),
                              .size = sizeof(OutputSettings),
                              .keys = keys,
                              .key_count = COUNT_OF(keys),
                              .check = check,
                              .help =
                                  "What the run writes, and when. The last step always has a checkpoint."};
