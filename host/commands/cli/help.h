/* --help and --version */
#pragma once

#include "host/commands/cli/arguments.h"

void help_program(const Command *const *commands, int count);
void help_command(const Command *command);
void help_version(void);
