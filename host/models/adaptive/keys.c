#include "host/models/adaptive/keys.h"

#include "host/base/memory.h"

#define AT(member) .name = "adaptive_" #member, .offset = offsetof(AdaptiveSettings, member)

static const char *const adaptive_targets[] = {"channel", "log", NULL};

static const Key keys[] = {
    {AT(target), .type = KEY_CHOICE, .fallback = "channel", .choices = adaptive_targets,
     .help = "adaptive: the slope to aim for; a fit to channel DNS, or the log law at every height"},
    {AT(height), .type = KEY_REAL, .fallback = "0.4", .range = RANGE_BETWEEN, .maximum = 1,
     .help = "adaptive: layers of elements adapt if their middle is within this many half heights of a wall"},
    {AT(window), .type = KEY_REAL, .fallback = "0.3", .range = RANGE_NOT_NEGATIVE,
     .help = "adaptive: the memory of its averages, in half heights over the friction velocity"},
    {AT(floor), .type = KEY_REAL, .fallback = "0", .range = RANGE_NOT_NEGATIVE,
     .help = "adaptive: the least Cs that it may find"},
    {AT(limit), .type = KEY_REAL, .fallback = "0.35", .range = RANGE_POSITIVE,
     .help = "adaptive: the largest Cs that it may find"},
    {AT(every), .type = KEY_INTEGER, .fallback = "8", .range = RANGE_POSITIVE,
     .help = "adaptive: the steps from one sample of the flow to the next"},
};

static DsemStatus check(Case *whole, void *settings) {
    (void)whole;
    const AdaptiveSettings *adaptive = settings;
    for (int i = 0; i < COUNT_OF(keys); i++)
        TRY(key_require_selector(&adaptive->header, "model", "adaptive",
                                 (const char *[]){keys[i].name, NULL}));
    if (adaptive->floor > adaptive->limit)
        return key_reject(&adaptive->header, "adaptive_floor",
                          "lies above adaptive_limit, which is %g. Lower it, or raise the limit.",
                          adaptive->limit);
    return DSEM_OK;
}

const KeyTable adaptive_keys = {.section = "les",
                                .size = sizeof(AdaptiveSettings),
                                .keys = keys,
                                .key_count = COUNT_OF(keys),
                                .check = check};
