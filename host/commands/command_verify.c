#include "host/base/log.h"
#include "host/base/memory.h"
#include "host/commands/cli/commands.h"
#include "host/commands/cli/common_options.h"
#include "host/commands/verify/compare.h"
#include "host/device/setup.h"

typedef struct {
    const char *wanted; /* part of a case's name */
    int made, failed;
} Tally;

static bool is_wanted(const Tally *tally, int test) {
    return strstr(verify_cases[test].name, tally->wanted) != NULL;
}

/* Opens the back end just to see whether it can be. */
static DsemStatus describe_backend(Transport transport, BackendInfo *info) {
    SCOPED Device *device = NEW(Device, 1);
    const DsemStatus status =
        device_open((BackendRequest){BACKEND_CUDA, transport}, PRECISION_DOUBLE, MPI_COMM_WORLD, device);
    *info = device->info;
    device_close(device);
    return status;
}

static void run_verify_case(const VerifyCase *test, Transport transport, Tally *tally) {
    Comparison result = {0};
    const DsemStatus status = verify_case_compare(test, transport, MPI_COMM_WORLD, &result);
    const bool agrees = status == DSEM_OK && result.difference <= result.tolerance;
    if (status == DSEM_OK)
        log_line("  %-42s %10.1e %10.0e  %s", test->name, result.difference, result.tolerance,
                 agrees ? "ok" : "DIFFERS");
    else
        log_line("  %-42s FAILED: %s", test->name, failure_message());
    tally->made++;
    tally->failed += !agrees;
}

static void run_verify_cases(Transport transport, Tally *tally) {
    BackendInfo info;
    if (describe_backend(transport, &info) != DSEM_OK) {
        log_line("\nSkipped: %s", failure_message());
        return;
    }
    log_line("\nTransport: %s\n  %-42s %10s %10s", info.transport, "case", "difference", "limit");
    for (int i = 0; i < verify_case_count; i++)
        if (is_wanted(tally, i))
            run_verify_case(&verify_cases[i], transport, tally);
}

static DsemStatus execute(const Arguments *arguments) {
    BackendRequest request;
    TRY(argument_backend(arguments, &request));
    Tally tally = {.wanted = argument_text(arguments, "only", "")};
    int chosen = 0;
    for (int i = 0; i < verify_case_count; i++)
        chosen += is_wanted(&tally, i);
    if (!chosen)
        return FAIL(DSEM_BAD_INPUT, "--only: no case has `%s` in its name. Leave it out to see them all.",
                    tally.wanted);

    BackendInfo info;
    TRY(describe_backend(request.transport, &info));
    log_line("Device: %s, %.1f GB free\nRanks:  %d", info.device, 1e-9 * (double)info.free_bytes,
             comm_size(MPI_COMM_WORLD));
    if (request.transport != TRANSPORT_AUTO || comm_size(MPI_COMM_WORLD) == 1)
        run_verify_cases(request.transport, &tally);
    else
        for (int transport = TRANSPORT_NCCL; transport <= TRANSPORT_MPI_HOST; transport++)
            run_verify_cases((Transport)transport, &tally);
    if (tally.failed || !tally.made)
        return FAIL(DSEM_FAILURE,
                    "the GPU and the CPU disagree in %d of %d cases. Do not rely on runs like those on this "
                    "machine; report this output with that of `dsem --version`.",
                    tally.failed, tally.made);
    log_line("\nThe GPU and the CPU agree in all %d cases.", tally.made);
    return DSEM_OK;
}

static const Option options[] = {
    OPTION_TRANSPORT,
    {.name = "only", .value = "TEXT", .help = "Runs only the cases that have TEXT in their name"}};

const Command command_verify = {
    .name = "verify",
    .summary = "Runs the GPU and CPU back ends side by side, and prints their differences",
    .details = "Under mpirun or srun it tries each transport that works there, unless --transport names one.",
    .options = options,
    .option_count = COUNT_OF(options),
    .execute = execute};
