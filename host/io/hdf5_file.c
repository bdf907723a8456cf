/* Opening and ending files. HDF5 cannot recover from a write that fails, so we see to it that none does. */
#include "host/io/hdf5_file.h"

#include <stdio.h>
#include <unistd.h>

#include "host/base/memory.h"
#include "host/io/file.h"
#include "host/io/hdf5_private.h"

/* Generous bounds on the metadata of an empty file and of one object. */
enum { FILE_METADATA_BYTES = 1 << 16, OBJECT_METADATA_BYTES = 1 << 12 };

static char first_reason[512];

static herr_t keep_innermost(unsigned depth, const H5E_error2_t *error, void *unused) {
    (void)unused;
    if (depth == 0 && !first_reason[0] && error->desc)
        (void)snprintf(first_reason, sizeof first_reason, "%s", error->desc);
    return 0;
}

static herr_t keep_reason(hid_t stack, void *unused) {
    return H5Ewalk2(stack, H5E_WALK_UPWARD, keep_innermost, unused);
}

DsemStatus hdf5_check(const Hdf5File *file, bool worked, const char *object) {
    const DsemStatus status = worked ? DSEM_OK
                                     : FAIL(DSEM_FAILURE, "cannot %s %s: HDF5 failed on %s (%s).%s",
                                            file->is_new ? "write" : "read", file->path, object, first_reason,
                                            file->is_new ? " Is the disk or the quota full?" : "");
    first_reason[0] = '\0';
    return failure_agree(file->comm, status);
}

void hdf5_release(const hid_t *id) {
    if (*id >= 0)
        (void)H5Idec_ref(*id);
}

DsemStatus hdf5_reserve(Hdf5File *file, uint64_t bytes) {
    const uint64_t size = file->reserved + bytes + OBJECT_METADATA_BYTES;
    TRY_ALL(file->comm, comm_rank(file->comm) ? DSEM_OK : file_reserve(file->path, file->reserved, size));
    file->reserved = size;
    return DSEM_OK;
}

static Hdf5File *file_record(const char *path, MPI_Comm comm, bool is_new) {
    /* HDF5 never uses shared file pointers, but Open MPI backs them with files for each rank, or with a named
     * semaphore that a killed run can leave locked. It insists on one provider; this one declines. */
    (void)setenv("OMPI_MCA_sharedfp", "sm", 0);
    (void)setenv("OMPI_MCA_sharedfp_sm_priority", "-1", 0);
    (void)H5Eset_auto2(H5E_DEFAULT, keep_reason, NULL);
    Hdf5File *file = NEW(Hdf5File, 1);
    *file = (Hdf5File){.comm = comm, .path = text_format("%s", path), .id = -1, .is_new = is_new};
    return file;
}

static void free_record(Hdf5File *file) {
    free(file->path);
    free(file);
}

static bool set_parallel_access(hid_t access, MPI_Comm comm) {
    return H5Pset_fapl_mpio(access, comm, MPI_INFO_NULL) >= 0 &&
           H5Pset_all_coll_metadata_ops(access, true) >= 0;
}

static DsemStatus create_temporary(Hdf5File *file, size_t header_bytes) {
    TRY_ALL(file->comm, comm_rank(file->comm) ? DSEM_OK : file_begin(file->path, NULL, 0));
    TRY(hdf5_reserve(file, header_bytes + FILE_METADATA_BYTES));
    SCOPED char *temporary = file_temporary_path(file->path);
    SCOPED_ID access = H5Pcreate(H5P_FILE_ACCESS);
    SCOPED_ID creation = H5Pcreate(H5P_FILE_CREATE);
    if (set_parallel_access(access, file->comm) && H5Pset_userblock(creation, header_bytes) >= 0 &&
        H5Pset_obj_track_times(creation, false) >= 0)
        file->id = H5Fcreate(temporary, H5F_ACC_TRUNC, creation, access);
    return hdf5_check(file, file->id >= 0 && (comm_size(file->comm) == 1 || hdf5_guard_writes(file, access)),
                      "making the file");
}

DsemStatus hdf5_create(const char *path, MPI_Comm comm, size_t header_bytes, Hdf5File **file) {
    Hdf5File *made = file_record(path, comm, true);
    const DsemStatus status = create_temporary(made, header_bytes);
    if (status != DSEM_OK)
        return hdf5_finish_unnamed(made, status);
    *file = made;
    return DSEM_OK;
}

/* Gives back the space of a file that is to go, so that HDF5 can write the metadata it insists on. */
static void empty_temporary(const Hdf5File *file, const char *temporary) {
    if (comm_rank(file->comm) == 0 && truncate(temporary, 0))
        (void)unlink(temporary);
    MPI_Barrier(file->comm);
}

DsemStatus hdf5_finish_unnamed(Hdf5File *file, DsemStatus status) {
    SCOPED char *temporary = file_temporary_path(file->path);
    if (status == DSEM_OK)
        status = hdf5_check(file, H5Fflush(file->id, H5F_SCOPE_GLOBAL) >= 0, "syncing");
    if (status != DSEM_OK)
        empty_temporary(file, temporary);
    if (file->id >= 0 && H5Fclose(file->id) < 0) {
        /* HDF5 would now crash in MPI_Finalize, and the other ranks may be waiting inside it. */
        (void)unlink(temporary);
        if (status == DSEM_OK)
            failure_record("cannot write %s: HDF5 failed on closing (%s).", file->path, first_reason);
        failure_abort();
    }
    MPI_Barrier(file->comm);
    if (status != DSEM_OK && comm_rank(file->comm) == 0)
        (void)unlink(temporary);
    hdf5_end_guard(file);
    free_record(file);
    return status;
}

DsemStatus hdf5_finish(Hdf5File *file, DsemStatus status) {
    if (!file)
        return status;
    MPI_Comm comm = file->comm;
    SCOPED char *path = text_format("%s", file->path);
    TRY(hdf5_finish_unnamed(file, status));
    return failure_agree(comm, comm_rank(comm) ? DSEM_OK : file_publish(path));
}

DsemStatus hdf5_open(const char *path, MPI_Comm comm, Hdf5File **file) {
    Hdf5File *opened = file_record(path, comm, false);
    SCOPED_ID access = H5Pcreate(H5P_FILE_ACCESS);
    if (set_parallel_access(access, comm))
        opened->id = H5Fopen(path, H5F_ACC_RDONLY, access);
    const DsemStatus status = hdf5_check(opened, opened->id >= 0, "opening");
    if (status == DSEM_OK)
        *file = opened;
    else
        free_record(opened);
    return status;
}

void hdf5_close(Hdf5File *file) {
    if (!file)
        return;
    (void)H5Fclose(file->id);
    free_record(file);
}
