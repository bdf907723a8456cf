/* What the files behind hdf5_file.h share. */
#pragma once

#include <hdf5.h>
#include <stdbool.h>
#include <stdint.h>

#include "host/base/failure.h"

typedef struct Hdf5File Hdf5File;

struct Hdf5File {
    MPI_Comm comm;
    char *path;
    hid_t id;
    bool is_new;
    uint64_t reserved; /* bytes of disk */
};

/* Collective. Fails on all ranks unless `worked` is true on all. The message names `object`, and has HDF5's
 * reason for the first error since the last check. */
DsemStatus hdf5_check(const Hdf5File *file, bool worked, const char *object);

/* Collective. Reserves disk space for one more object of `bytes`. */
DsemStatus hdf5_reserve(Hdf5File *file, uint64_t bytes);

/* From now until hdf5_end_guard, a write that fails ends all ranks, since they would otherwise hang. `access`
 * is the file's access property list. Returns false if that could not be arranged. */
bool hdf5_guard_writes(const Hdf5File *file, hid_t access);
void hdf5_end_guard(const Hdf5File *file);

/* Closes an identifier of any kind on every way out of its scope. */
void hdf5_release(const hid_t *id);
#define SCOPED_ID __attribute__((cleanup(hdf5_release))) const hid_t
