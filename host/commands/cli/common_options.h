/* Options that several commands share: rows for their tables, and what reads them. */
#pragma once

#include "host/case/case.h"
#include "host/commands/cli/arguments.h"
#include "host/device/device.h"

/* clang-format off */
#define OPTION_OUTPUT(text) {.name = "output", .letter = 'o', .value = "DIR", .help = (text)}
#define OPTION_JSON {.name = "json", .help = "Prints JSON in place of text"}
#define OPTION_SET \
    {.name = "set", .value = "SECTION.KEY=VALUE", .repeatable = true, \
     .help = "Overrides a key of the case; an empty value removes it"}
#define OPTION_BACKEND \
    {.name = "backend", .value = "auto|cpu|cuda", .help = "Where to compute; auto takes a GPU if there is one"}
#define OPTION_TRANSPORT \
    {.name = "transport", .value = "auto|nccl|mpi-device|mpi-host", .help = "How GPUs exchange faces"}
/* clang-format on */

/* Collective over MPI_COMM_WORLD. Loads the operand as a case, with each --set. Release it with
 * case_destroy. */
DsemStatus argument_case(const Arguments *arguments, Case **settings);

/* Reads --backend and --transport; both default to auto. */
DsemStatus argument_backend(const Arguments *arguments, BackendRequest *request);

/* Reads --wall-time; 0 if it is absent. */
DsemStatus argument_wall_time(const Arguments *arguments, double *seconds);
