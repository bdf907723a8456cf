#include <limits.h>

#include "host/base/memory.h"
#include "host/case/load.h"
#include "host/commands/cli/commands.h"
#include "host/commands/cli/common_options.h"
#include "host/commands/cli/result.h"
#include "host/run/check/preview.h"

static const Option options[] = {
    OPTION_SET,
    {.name = "ranks", .value = "N", .help = "Forecasts memory, halo and balance for N ranks, one a GPU"},
    OPTION_JSON,
};

static DsemStatus execute(const Arguments *arguments) {
    int ranks = comm_size(MPI_COMM_WORLD);
    TRY(argument_integer(arguments, "ranks", 1, INT_MAX, &ranks));
    Case *settings = NULL;
    TRY(argument_case(arguments, &settings));
    Preview preview;
    DsemStatus status = preview_create(settings, MPI_COMM_WORLD, ranks, &preview);
    if (status == DSEM_OK && argument_given(arguments, "json"))
        status = result_print_json(preview_json(&preview));
    else if (status == DSEM_OK)
        preview_print(&preview);
    case_destroy(settings);
    return status;
}

const Command command_check = {
    .name = "check",
    .operand = "CASE",
    .summary = "Validates a case and its mesh, and prints size, memory, time step and wall resolution",
    .options = options,
    .option_count = COUNT_OF(options),
    .execute = execute};
