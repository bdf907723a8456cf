#include "host/run/all_keys.h"

#include "host/base/memory.h"
#include "host/case/sections/sections.h"
#include "host/initial/keys.h"
#include "host/models/table.h"
#include "host/monitors/table.h"

#define MODEL_KEYS(name) name##_part.keys,
#define MONITOR_KEYS(name) name##_monitor.keys,

const KeyTable *const *all_key_tables(void) {
    static const KeyTable **all;
    if (all)
        return all;
    const KeyTable *const *const lists[] = {
        KEY_TABLES(&case_keys, &constants_keys, &gas_keys, &scheme_keys, &mesh_keys, &block_keys,
                   &boundary_keys, &initial_keys, &time_keys),
        MODELS(MODEL_KEYS) KEY_TABLES(&output_keys), MONITORS(MONITOR_KEYS)};
    size_t count = 0;
    for (int i = 0; i < COUNT_OF(lists); i++)
        for (const KeyTable *const *table = lists[i]; table && *table; table++) {
            all = (const KeyTable **)memory_resize((void *)all, count + 2, sizeof(const KeyTable *));
            all[count++] = *table;
            all[count] = NULL;
        }
    return all;
}
