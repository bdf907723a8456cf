/* The page is made by the Python package in tools/report, which this finds and starts. */
#include <errno.h>
#include <fcntl.h>
#include <spawn.h>
#include <stdio.h>
#include <string.h>
#include <sys/wait.h>
#include <unistd.h>

#include "host/base/memory.h"
#include "host/base/parallel.h"
#include "host/base/text/text_buffer.h"
#include "host/commands/cli/commands.h"
#include "host/io/file.h"

static const Option options[] = {
    {.name = "reference",
     .value = "FILE",
     .repeatable = true,
     .help = "Published data, a folder of it, or another run's folder, to compare with"},
    {.name = "output",
     .letter = 'o',
     .value = "FILE",
     .help = "The page; by default report.html in DIR, or in the working folder if there are several"},
    {.name = "rank-by", .value = "NAME", .help = "The error to rank by, such as profiles, re_tau or spectra"},
    {.name = "figures", .value = "DIR", .help = "Also saves each plot as a file in this folder"},
    {.name = "format", .value = "svg|pdf|png", .help = "Of those files; by default svg"},
};

/* The folder above the program's own: the build tree, or the prefix of an installation. */
static DsemStatus find_prefix(char **prefix) {
    if (!(*prefix = realpath("/proc/self/exe", NULL)))
        return file_failure("find the program's own folder from", "/proc/self/exe", errno);
    for (int level = 0; level < 2 && strchr(*prefix, '/'); level++)
        *strrchr(*prefix, '/') = '\0';
    return DSEM_OK;
}

static char *interpreter_for(const char *prefix) {
    const char *chosen = getenv("DSEM_PYTHON");
    SCOPED char *own = text_format("%s/venv/bin/python", prefix);
    return text_format("%s", chosen && *chosen ? chosen : file_exists(own) ? own : "python3");
}

/* Values are joined to their options and folders follow `--`, so that none can be taken for an option. */
static char **command_words(const Arguments *arguments, const char *prefix, const char *script) {
    int count = 8 + arguments->operands.count;
    for (int i = 0; i < COUNT_OF(options); i++)
        count += arguments->given[i].count;
    char **words = NEW(char *, count);
    char **next = words;
    *next++ = interpreter_for(prefix);
    *next++ = text_format("-B");
    *next++ = text_format("-Xutf8");
    *next++ = text_format("%s", script);
    for (int i = 0; i < COUNT_OF(options); i++)
        for (int k = 0; k < arguments->given[i].count; k++)
            *next++ = text_format("--%s=%s", options[i].name, arguments->given[i].values[k]);
    *next++ = text_format("--");
    for (int i = 0; i < arguments->operands.count; i++)
        *next++ = text_format("%s", arguments->operands.values[i]);
    return words;
}

/* Returns 0 or an errno value. The child's stderr can be read from *complaints. */
static int start(char *const *words, pid_t *child, int *complaints) {
    int ends[2];
    if (pipe2(ends, O_CLOEXEC))
        return errno;
    posix_spawn_file_actions_t actions;
    int error = posix_spawn_file_actions_init(&actions);
    if (!error) {
        error = posix_spawn_file_actions_adddup2(&actions, ends[1], STDERR_FILENO);
        error = error ? error : posix_spawnp(child, words[0], &actions, NULL, words, environ);
        (void)posix_spawn_file_actions_destroy(&actions);
    }
    (void)close(ends[1]);
    *complaints = ends[0];
    return error ? file_close_after(ends[0], error) : 0;
}

static char *read_to_end(int descriptor) {
    TextBuffer text = {0};
    text_append(&text, "%s", "");
    char bytes[4096];
    for (ssize_t count = 0; (count = read(descriptor, bytes, sizeof bytes)) && (count > 0 || errno == EINTR);)
        text_append_bytes(&text, bytes, count > 0 ? (size_t)count : 0);
    (void)close(descriptor);
    while (text.length && text.text[text.length - 1] == '\n')
        text.text[--text.length] = '\0';
    return text.text;
}

static DsemStatus run_to_end(char *const *words) {
    enum { LAST_BYTES_SHOWN = 3000 };
    pid_t child = 0;
    int complaints = -1;
    const int error = start(words, &child, &complaints);
    if (error)
        return FAIL(DSEM_FAILURE,
                    "cannot start %s: %s. Set DSEM_PYTHON to a Python that has numpy, h5py and matplotlib.",
                    words[0], strerror(error));
    SCOPED char *message = read_to_end(complaints);
    int result = 0;
    while (waitpid(child, &result, 0) < 0)
        if (errno != EINTR)
            return FAIL(DSEM_FAILURE, "cannot wait for %s: %s.", words[0], strerror(errno));
    const int code = WIFEXITED(result) ? WEXITSTATUS(result) : -1;
    const size_t length = strlen(message);
    if (code == DSEM_OK && length)
        (void)fprintf(stderr, "%s\n", message);
    if (code == DSEM_OK)
        return DSEM_OK;
    if (code == DSEM_BAD_INPUT || code == DSEM_FAILURE)
        return FAIL((DsemStatus)code, "%s", message);
    return FAIL(DSEM_FAILURE, "the report failed in %s.\n%s", words[0],
                message + (length > LAST_BYTES_SHOWN ? length - LAST_BYTES_SHOWN : 0));
}

static DsemStatus execute(const Arguments *arguments) {
    static const char *const formats[] = {"svg", "pdf", "png", NULL};
    int format = 0;
    TRY(argument_choice(arguments, "format", formats, &format));
    if (argument_given(arguments, "format") && !argument_given(arguments, "figures"))
        return FAIL(DSEM_BAD_INPUT, "--format is that of the files of --figures. Add --figures DIR.");
    if (comm_rank(MPI_COMM_WORLD))
        return DSEM_OK;
    SCOPED char *prefix = NULL;
    TRY(find_prefix(&prefix));
    SCOPED char *script = text_format("%s/share/dsem/report/main.py", prefix);
    if (!file_exists(script))
        return FAIL(DSEM_FAILURE,
                    "the report's program %s is missing. Use dsem from its build folder, or install it with "
                    "`cmake --install`.",
                    script);
    SCOPED char **words = command_words(arguments, prefix, script);
    const DsemStatus status = run_to_end(words);
    for (char **word = words; *word; word++)
        free(*word);
    return status;
}

const Command command_report = {.name = "report",
                                .operand = "DIR",
                                .operand_repeats = true,
                                .summary = "Writes a page with plots, for runs, sweeps or benchmarks",
                                .details =
                                    "Several folders are drawn over each other, and ranked if there is "
                                    "a reference.\nFiles from `dsem bench --json` may stand in place of the "
                                    "folders.\nDSEM_PYTHON names the Python to use.",
                                .options = options,
                                .option_count = COUNT_OF(options),
                                .execute = execute};
