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

/* Collective. Whether all ranks' calls since the last check worked; if not, the message has HDF5's reason. */
DsemStatus hdf5_check(const Hdf5File *file, bool worked, const char *object);

/* Collective. Holds disk space for one more object of `bytes`. */
DsemStatus hdf5_reserve(Hdf5File *file, uint64_t bytes);

/* From now until hdf5_end_guard, a write that fails ends all ranks. Returns whether that could be arranged.
 */
bool hdf5_guard_writes(const Hdf5File *file, hid_t access);
void hdf5_end_guard(const Hdf5File *file);

/* Closes an identifier of any kind on every way out of its scope. */
void hdf5_release(const hid_t *id);
#define SCOPED_ID __attribute__((cleanup(hdf5_release))) const hid_t
