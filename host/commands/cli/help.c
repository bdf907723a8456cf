#include "host/commands/cli/help.h"

#include <hdf5.h>
#include <string.h>

#include "dsem_features.h"
#include "host/base/log.h"
#include "host/base/memory.h"

enum { HELP_COLUMN = 28 };

void help_program(const Command *const *commands, int count) {
    log_line("dsem: DNS and LES of compressible turbulence with spectral elements, on CPUs and GPUs.\n\n"
             "Usage: dsem COMMAND [ARGUMENTS], alone or under mpirun or srun\n\nCommands:");
    for (int i = 0; i < count; i++)
        log_line("  %-8s %s", commands[i]->name, commands[i]->summary);
    log_line("\n`dsem COMMAND --help` describes a command, and `dsem --version` this build.\n"
             "Exit codes: 0 done, 2 bad input, 3 diverged, 4 file, device or communication failure.");
}

static void help_option(const Option *option) {
    const char short_form[] = {'-', option->letter, ',', ' ', '\0'};
    SCOPED char *value =
        text_format(option->value_optional ? " [%s]" : " %s", option->value ? option->value : "");
    SCOPED char *form =
        text_format("%s--%s%s", option->letter ? short_form : "", option->name, option->value ? value : "");
    const bool fits = strlen(form) < HELP_COLUMN;
    if (!fits)
        log_line("  %s", form);
    log_line("  %-*s%s%s", HELP_COLUMN, fits ? form : "", option->help,
             option->repeatable ? " (repeatable)" : "");
}

void help_command(const Command *command) {
    log_line("Usage: dsem %s%s%s%s%s\n\n%s.", command->name, command->operand ? " " : "",
             command->operand ? command->operand : "", command->operand_repeats ? "..." : "",
             command->option_count ? " [OPTIONS]" : "", command->summary);
    if (command->details)
        log_line("\n%s", command->details);
    log_line("\nOptions:");
    for (int i = 0; i < command->option_count; i++)
        help_option(&command->options[i]);
    help_option(&(Option){.name = "help", .letter = 'h', .help = "Prints this text"});
}

void help_version(void) {
    char mpi[MPI_MAX_LIBRARY_VERSION_STRING] = "";
    int length = 0;
    MPI_Get_library_version(mpi, &length);
    log_line("dsem %s\n%s", DSEM_VERSION, DSEM_BUILD_FEATURES);
    log_line("MPI:       %.*s", (int)strcspn(mpi, ",\n"), mpi);
    log_line("HDF5:      %d.%d.%d, parallel", H5_VERS_MAJOR, H5_VERS_MINOR, H5_VERS_RELEASE);
}
