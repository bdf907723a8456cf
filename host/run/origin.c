#include "host/run/origin.h"

#include <errno.h>
#include <string.h>
#include <sys/stat.h>

#include "host/base/log.h"
#include "host/base/memory.h"
#include "host/io/file.h"

char *checkpoint_path_in(const char *folder, int64_t step) {
    SCOPED char *name = folder_step_name("checkpoint", step, "h5");
    return text_format("%s/%s", folder, name);
}

/* Leaves *checkpoint NULL if the folder has none. If all are damaged, starting over is the user's decision.
 */
static DsemStatus open_newest(const char *folder, const Mesh *mesh, Checkpoint **checkpoint) {
    SCOPED int64_t *steps = NULL;
    int count = 0;
    TRY(folder_list_steps_in(folder, mesh->comm, "checkpoint", "h5", &steps, &count));
    for (int i = count - 1; i >= 0; i--) {
        SCOPED char *path = checkpoint_path_in(folder, steps[i]);
        const DsemStatus status = checkpoint_open(path, mesh, checkpoint);
        if (status != DSEM_FAILURE)
            return status;
        if (i > 0)
            log_line("warning: %s Trying the one before it.", failure_message());
    }
    return count ? FAIL(DSEM_FAILURE,
                        "%s No good checkpoint is left in %s. Name a copy with --restart FILE, or start a "
                        "new run in another folder.",
                        failure_message(), folder)
                 : DSEM_OK;
}

/* A checkpoint, or a folder for its newest one. */
static DsemStatus open_named(const char *path, const Mesh *mesh, Checkpoint **checkpoint) {
    struct stat facts = {0};
    const bool is_missing = comm_rank(mesh->comm) == 0 && stat(path, &facts);
    TRY_ALL(mesh->comm,
            is_missing ? FAIL(DSEM_BAD_INPUT, "cannot find the checkpoint %s: %s.", path, strerror(errno))
                       : DSEM_OK);
    int is_folder = S_ISDIR(facts.st_mode);
    MPI_Bcast(&is_folder, 1, MPI_INT, 0, mesh->comm);
    if (!is_folder)
        return checkpoint_open(path, mesh, checkpoint);
    TRY(open_newest(path, mesh, checkpoint));
    return *checkpoint ? DSEM_OK : FAIL(DSEM_BAD_INPUT, "the folder %s holds no checkpoint.", path);
}

static bool lies_in(const OutputFolder *folder, const Checkpoint *checkpoint) {
    SCOPED char *own_path =
        checkpoint_path_in(folder->path, checkpoint_header(checkpoint)->scalars.clock.step);
    struct stat own;
    struct stat given;
    int is_same = comm_rank(folder->comm) == 0 && !stat(own_path, &own) &&
                  !stat(checkpoint_path(checkpoint), &given) && own.st_dev == given.st_dev &&
                  own.st_ino == given.st_ino;
    MPI_Bcast(&is_same, 1, MPI_INT, 0, folder->comm);
    return is_same;
}

static DsemStatus refuse_a_sweep(const OutputFolder *folder) {
    SCOPED char *manifest = folder_path(folder, "sweep.json");
    return comm_rank(folder->comm) == 0 && file_exists(manifest)
               ? FAIL(DSEM_BAD_INPUT,
                      "the folder %s holds a sweep. Repeat its `dsem sweep` command to go on with it, or "
                      "choose another folder with -o.",
                      folder->path)
               : DSEM_OK;
}

DsemStatus origin_find(const RunOptions *options, const OutputFolder *folder, const Mesh *mesh,
                       Origin *origin) {
    *origin = (Origin){.kind = ORIGIN_INITIAL};
    TRY_ALL(folder->comm, refuse_a_sweep(folder));
    if (options->restart_path)
        TRY(open_named(options->restart_path, mesh, &origin->checkpoint));
    else if (options->restart)
        TRY(open_newest(folder->path, mesh, &origin->checkpoint));
    else if (folder_holds_results(folder))
        return FAIL(DSEM_BAD_INPUT,
                    "the folder %s already holds results. Add --restart to go on with that run, choose "
                    "another folder with -o, or remove this one.",
                    folder->path);
    if (origin->checkpoint) {
        origin->kind = lies_in(folder, origin->checkpoint) ? ORIGIN_OWN : ORIGIN_FOREIGN;
    } else if (options->from_path) {
        origin->kind = ORIGIN_BRANCH;
        TRY(open_named(options->from_path, mesh, &origin->checkpoint));
    } else if (options->restart) {
        log_line("%s holds no checkpoint, so the run starts from the beginning", folder->path);
    }
    return DSEM_OK;
}
