#include "host/base/log.h"
#include "host/base/memory.h"
#include "host/base/text/quantity_text.h"
#include "host/commands/cli/commands.h"
#include "host/commands/cli/common_options.h"
#include "host/run/requests.h"
#include "host/run/run.h"

static const Option options[] = {
    OPTION_OUTPUT("The output folder; by default output/<the case file's name>"),
    OPTION_SET,
    OPTION_BACKEND,
    OPTION_TRANSPORT,
    {.name = "restart",
     .value = "FILE",
     .value_optional = true,
     .help = "Goes on from a checkpoint; by default the folder's newest good one, if it has any"},
    {.name = "from",
     .value = "FILE",
     .help = "Takes the field and clock from another run's checkpoint or folder; statistics start afresh"},
    {.name = "wall-time", .value = "TIME", .help = "Writes a checkpoint and stops within " DURATION_FORMS},
};

static DsemStatus execute(const Arguments *arguments) {
    const OptionValues overrides = argument_values(arguments, "set");
    RunOptions run = {.case_path = arguments->operand,
                      .override_count = overrides.count,
                      .overrides = overrides.values,
                      .folder = argument_text(arguments, "output", NULL),
                      .restart = argument_given(arguments, "restart"),
                      .restart_path = argument_text(arguments, "restart", NULL),
                      .from_path = argument_text(arguments, "from", NULL),
                      .log = log_stream()};
    TRY(argument_backend(arguments, &run.backend));
    TRY(argument_wall_time(arguments, &run.wall_time));
    if (run.restart_path && run.from_path)
        return FAIL(DSEM_BAD_INPUT, "--restart FILE and --from both name a checkpoint. Give one of them.");
    TRY_ALL(MPI_COMM_WORLD, stop_signals_install());
    return run_case(&run, MPI_COMM_WORLD, NULL);
}

const Command command_run = {
    .name = "run",
    .operand = "CASE",
    .summary = "Runs a case",
    .details = "SIGTERM, SIGUSR1, SIGUSR2 and SIGINT make the run write a checkpoint and stop.",
    .options = options,
    .option_count = COUNT_OF(options),
    .execute = execute};
