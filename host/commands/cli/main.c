#include <stdio.h>

#include "host/base/log.h"
#include "host/base/memory.h"
#include "host/base/mpi_start.h"
#include "host/base/parallel.h"
#include "host/base/text/nearest_name.h"
#include "host/commands/cli/commands.h"
#include "host/commands/cli/help.h"

static const Command *const commands[] = {
#define COMMAND(name) &command_##name,
#include "dsem_commands.h"
#undef COMMAND
};

static DsemStatus find_command(const char *name, const Command **command) {
    const char *names[COUNT_OF(commands) + 1] = {0};
    for (int i = 0; i < COUNT_OF(commands); i++)
        names[i] = commands[i]->name;
    const int index = name_index(name, names);
    if (index < 0) {
        SCOPED char *advice = name_advice(name, names);
        return FAIL(DSEM_BAD_INPUT, "unknown command `%s`. %s", name, advice);
    }
    *command = commands[index];
    return DSEM_OK;
}

static DsemStatus execute(const Command *command, int argc, char **argv) {
    Arguments arguments;
    DsemStatus status = arguments_parse(command, argc, argv, &arguments);
    /* Notes and warnings must not get into the JSON. */
    if (log_stream() && !arguments.wants_help && argument_given(&arguments, "json"))
        log_set_stream(stderr);
    if (status == DSEM_OK && arguments.wants_help)
        help_command(command);
    else if (status == DSEM_OK)
        status = command->execute(&arguments);
    arguments_destroy(&arguments);
    return status;
}

static DsemStatus dispatch(int argc, char **argv) {
    static const char *const help_words[] = {"--help", "-h", "help", NULL};
    static const char *const version_words[] = {"--version", "-V", "version", NULL};
    if (argc < 2) {
        help_program(commands, COUNT_OF(commands));
        return FAIL(DSEM_BAD_INPUT, "no command is given.");
    }
    if (name_index(argv[1], version_words) >= 0) {
        help_version();
        return DSEM_OK;
    }
    const bool wants_help = name_index(argv[1], help_words) >= 0;
    if (wants_help && (argc == 2 || name_index(argv[2], help_words) >= 0)) {
        help_program(commands, COUNT_OF(commands));
        return DSEM_OK;
    }
    const Command *command = NULL;
    TRY(find_command(argv[wants_help ? 2 : 1], &command));
    if (!wants_help)
        return execute(command, argc - 1, argv + 1);
    help_command(command);
    return DSEM_OK;
}

int main(int argc, char **argv) {
    mpi_start(&argc, &argv);
    const bool speaks = comm_rank(MPI_COMM_WORLD) == 0;
    log_set_stream(speaks ? stdout : NULL);
    const DsemStatus status = failure_agree(MPI_COMM_WORLD, dispatch(argc, argv));
    if (status != DSEM_OK && speaks)
        (void)fprintf(stderr, "dsem: %s\n", failure_message());
    MPI_Finalize();
    return (int)status;
}
