#include "host/base/memory.h"
#include "host/case/key_reference.h"
#include "host/cli/commands.h"
#include "host/cli/result.h"

static DsemStatus execute(const Arguments *arguments) {
    (void)arguments;
    SCOPED char *reference = key_reference();
    return result_print(reference);
}

const Command command_keys = {
    .name = "keys", .summary = "Lists every section and key of a case file, as Markdown", .execute = execute};
