#include <float.h>
#include <limits.h>
#include <math.h>

#include "host/base/memory.h"
#include "host/base/text/quantity_text.h"
#include "host/commands/cli/commands.h"
#include "host/commands/cli/common_options.h"
#include "host/commands/sweep/sweep.h"
#include "host/run/requests.h"
#include "host/run/run.h"

static const Option options[] = {
    {.name = "vary",
     .value = "SECTION.KEY=A,B,C",
     .repeatable = true,
     .help = "A key and its values. Commas in parentheses or quotes do not split a value"},
    OPTION_OUTPUT("The sweep's folder; by default output/<the case file's name>-sweep"),
    OPTION_SET,
    {.name = "from",
     .value = "FILE",
     .help = "Starts all members from this checkpoint, or from the newest one of this run's folder"},
    {.name = "duration", .value = "T", .help = "Runs each member for this much flow time from its start"},
    {.name = "settle", .value = "T", .help = "Starts the statistics this much flow time after its start"},
    {.name = "ranks-per-member",
     .value = "N",
     .help = "Ranks or GPUs for each member; by default as many members as possible run at once"},
    {.name = "wall-time", .value = "TIME", .help = "Stops the whole sweep within " DURATION_FORMS},
    OPTION_BACKEND,
    OPTION_TRANSPORT,
};

static DsemStatus read_limits(const Arguments *arguments, SweepOptions *sweep) {
    sweep->duration = sweep->settle = NAN;
    TRY(argument_real(arguments, "duration", 0, DBL_MAX, &sweep->duration));
    TRY(argument_real(arguments, "settle", 0, DBL_MAX, &sweep->settle));
    if (sweep->settle >= sweep->duration)
        return FAIL(DSEM_BAD_INPUT, "--settle is a part of --duration, so it must be shorter.");
    TRY(argument_integer(arguments, "ranks-per-member", 1, INT_MAX, &sweep->ranks_per_member));
    return argument_wall_time(arguments, &sweep->wall_time);
}

static DsemStatus execute(const Arguments *arguments) {
    const OptionValues overrides = argument_values(arguments, "set");
    const OptionValues axes = argument_values(arguments, "vary");
    SCOPED char *run_folder = run_default_folder(arguments->operand);
    SCOPED char *default_folder = text_format("%s-sweep", run_folder);
    SweepOptions sweep = {.case_path = arguments->operand,
                          .override_count = overrides.count,
                          .overrides = overrides.values,
                          .axis_count = axes.count,
                          .axes = axes.values,
                          .folder = argument_text(arguments, "output", default_folder),
                          .from_path = argument_text(arguments, "from", NULL)};
    TRY(argument_backend(arguments, &sweep.backend));
    TRY(read_limits(arguments, &sweep));
    TRY_ALL(MPI_COMM_WORLD, stop_signals_install());
    return sweep_run(&sweep, MPI_COMM_WORLD);
}

const Command command_sweep = {
    .name = "sweep",
    .operand = "CASE",
    .summary = "Runs a case for each combination of some keys' values",
    .details = "Repeat the command to go on after an interruption, to add values, or to run for longer.\n"
               "Example: dsem sweep channel.ini --vary filter.strength=0,1,2 --from output/channel "
               "--duration 300 --settle 50",
    .options = options,
    .option_count = COUNT_OF(options),
    .execute = execute};
