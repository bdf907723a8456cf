/* The commands. A file command_NAME.c defines `const Command command_NAME`, and the build lists those files
 * in dsem_commands.h. */
#pragma once

#include "host/commands/cli/arguments.h"

#define COMMAND(name) extern const Command command_##name;
#include "dsem_commands.h"
#undef COMMAND
