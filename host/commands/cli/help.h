/* The texts of `dsem --help`, `dsem COMMAND --help` and `dsem --version`, printed through log_line. */
#pragma once

#include "host/commands/cli/arguments.h"

void help_program(const Command *const *commands, int count);
void help_command(const Command *command);
void help_version(void);
