#include "host/commands/sweep/branch.h"

#include <errno.h>
#include <fcntl.h>
#include <stdio.h>
#include <string.h>
#include <sys/sendfile.h>
#include <sys/stat.h>
#include <unistd.h>

#include "host/base/log.h"
#include "host/base/memory.h"
#include "host/commands/sweep/records.h"
#include "host/io/checkpoint.h"
#include "host/io/file.h"
#include "host/io/hdf5_file.h"
#include "host/io/seal.h"
#include "host/run/origin.h"

static char *kept_path(const char *folder) {
    return text_format("%s/origin.h5", folder);
}

static bool is_folder(const char *path) {
    struct stat facts;
    return !stat(path, &facts) && S_ISDIR(facts.st_mode);
}

static DsemStatus find_newest(const char *folder, MPI_Comm comm, char **path) {
    SCOPED int64_t *steps = NULL;
    int count = 0;
    TRY(folder_list_steps_in(folder, comm, "checkpoint", "h5", &steps, &count));
    while (count--) {
        SCOPED char *candidate = checkpoint_path_in(folder, steps[count]);
        if (seal_verify(candidate, comm, CHECKPOINT_FORMAT_VERSION) == DSEM_OK) {
            *path = text_format("%s", candidate);
            return DSEM_OK;
        }
        log_line("warning: %s", failure_message());
    }
    return FAIL(DSEM_BAD_INPUT, "--from: the folder %s holds no good checkpoint.", folder);
}

static bool read_seal(const char *path, ChecksumHeader *seal) {
    const int descriptor = open(path, O_RDONLY | O_CLOEXEC);
    return descriptor >= 0 && !file_close_after(descriptor, file_read_at(descriptor, seal, sizeof *seal, 0));
}

/* A seal's checksum covers the whole file. */
static bool are_same_checkpoint(const char *first, const char *second) {
    ChecksumHeader seals[2];
    return read_seal(first, &seals[0]) && read_seal(second, &seals[1]) &&
           seals[0].own_checksum == seals[1].own_checksum;
}

static DsemStatus check_same_origin(const SweepOptions *options, const char *earlier, const char *source) {
    SCOPED char *kept = kept_path(options->folder);
    if (!*earlier)
        return FAIL(DSEM_BAD_INPUT,
                    "the sweep in %s started from the case's initial field. Remove --from, or choose another "
                    "folder with -o.",
                    options->folder);
    if (!file_exists(kept))
        return FAIL(DSEM_BAD_INPUT,
                    "%s is missing. Copy the checkpoint that the sweep started from (%s) there.", kept,
                    earlier);
    const bool is_same =
        source && (!file_exists(source) ||
                   (is_folder(source) ? !strcmp(source, earlier) : are_same_checkpoint(source, kept)));
    return is_same ? DSEM_OK
                   : FAIL(DSEM_BAD_INPUT,
                          "the sweep in %s started from another field: that of %s, kept as %s. Give that to "
                          "--from, or choose another folder with -o.",
                          options->folder, earlier, kept);
}

static DsemStatus read_clock(Branch *branch, MPI_Comm comm) {
    Hdf5File *file = NULL;
    TRY(hdf5_open(branch->path, comm, &file));
    DsemStatus status = hdf5_read_rows(file, "clock/step", HDF5_INT64, 0, 1, &branch->step);
    if (status == DSEM_OK)
        status = hdf5_read_rows(file, "clock/time", HDF5_DOUBLE, 0, 1, &branch->time);
    hdf5_close(file);
    return status;
}

static DsemStatus find_given(const char *given, MPI_Comm comm, Branch *branch) {
    TRY_ALL(comm, file_exists(given)
                      ? DSEM_OK
                      : FAIL(DSEM_BAD_INPUT, "--from: cannot find %s: %s.", given, strerror(errno)));
    int names_folder = is_folder(given);
    MPI_Bcast(&names_folder, 1, MPI_INT, 0, comm);
    if (names_folder)
        return find_newest(given, comm, &branch->path);
    branch->path = text_format("%s", given);
    return seal_verify(given, comm, CHECKPOINT_FORMAT_VERSION);
}

DsemStatus branch_find(const SweepOptions *options, const cJSON *manifest, MPI_Comm comm, Branch *branch) {
    *branch = (Branch){0};
    const char *earlier = record_text(manifest, "from");
    if (!options->from_path && !*earlier)
        return DSEM_OK;
    if (options->from_path && !(branch->source = realpath(options->from_path, NULL)))
        branch->source = text_format("%s", options->from_path);
    if (cJSON_GetArraySize(record_item(manifest, "members"))) {
        TRY_ALL(comm, comm_rank(comm) ? DSEM_OK : check_same_origin(options, earlier, branch->source));
        SCOPED char *kept = kept_path(options->folder);
        TRY(find_given(kept, comm, branch));
    } else if (options->from_path) {
        TRY(find_given(options->from_path, comm, branch));
    }
    return branch->path ? read_clock(branch, comm) : DSEM_OK;
}

static int copy_bytes(const char *from, const char *to) {
    enum { PIECE = 1 << 30 };
    const int source = open(from, O_RDONLY | O_CLOEXEC);
    if (source < 0)
        return errno;
    const int copy = open(to, O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, 0666);
    if (copy < 0)
        return file_close_after(source, errno);
    ssize_t sent = 1;
    while (sent > 0)
        sent = sendfile(copy, source, NULL, PIECE);
    return file_close_after(source, file_close_after(copy, sent < 0 ? errno : 0));
}

static DsemStatus link_or_copy(const char *from, const char *to) {
    if (are_same_checkpoint(from, to))
        return DSEM_OK;
    SCOPED char *temporary = file_temporary_path(to);
    (void)unlink(temporary);
    /* A link is the user's own file, which may be read-only, so it is not opened for syncing. */
    if (!linkat(AT_FDCWD, from, AT_FDCWD, temporary, AT_SYMLINK_FOLLOW))
        return rename(temporary, to) ? file_failure("link the checkpoint to", to, errno) : DSEM_OK;
    const int error = copy_bytes(from, temporary);
    if (!error)
        return file_publish(to);
    (void)unlink(temporary);
    return file_failure("copy the checkpoint to", to, error);
}

DsemStatus branch_keep(Branch *branch, const char *folder, MPI_Comm comm) {
    if (!branch->path)
        return DSEM_OK;
    SCOPED char *given = branch->path;
    branch->path = kept_path(folder);
    return failure_agree(comm, comm_rank(comm) ? DSEM_OK : link_or_copy(given, branch->path));
}

void branch_destroy(Branch *branch) {
    free(branch->path);
    free(branch->source);
}
