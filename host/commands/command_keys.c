#include "host/base/memory.h"
#include "host/case/listing.h"
#include "host/commands/cli/commands.h"
#include "host/commands/cli/result.h"
#include "host/run/all_keys.h"

static DsemStatus execute(const Arguments *arguments) {
    (void)arguments;
    SCOPED char *reference = key_reference(all_key_tables());
    return result_print(reference);
}

const Command command_keys = {
    .name = "keys", .summary = "Lists every section and key of a case file, as Markdown", .execute = execute};
