/* The first bytes of a checkpoint, which HDF5 skips. Their checksums cover the whole file, and are verified
 * without HDF5, which can crash or hang on damaged metadata. */
#pragma once

#include <stddef.h>
#include <stdint.h>

#include "host/base/failure.h"

enum { SEAL_BYTES = 4096, SEAL_TABLES = 126 };

/* A dataset with a row for each element. */
typedef struct {
    uint64_t offset, rows, row_bytes;
    uint64_t checksum; /* the sum of seal_rows_checksum over all rows */
} ChecksummedTable;

typedef struct {
    char mark[16];
    uint64_t format_version;
    uint64_t file_size;
    uint64_t rest_checksum; /* of all bytes after the seal and outside the tables */
    uint64_t table_count;
    ChecksummedTable tables[SEAL_TABLES]; /* by ascending offset */
    uint64_t unused;
    uint64_t own_checksum; /* of the bytes before it */
} ChecksumHeader;

/* The checksum of `count` rows, of which the first is row `first` of its table. The sum of these over all
 * ranks does not depend on the partition. */
uint64_t seal_rows_checksum(const void *rows, uint64_t first, uint64_t count, size_t row_bytes);

/* Collective. Completes a seal that has its version and tables, writes it to the temporary file of `path`,
 * and reads the tables back: some MPI libraries lose the errors of collective writes. */
DsemStatus seal_apply(const char *path, MPI_Comm comm, ChecksumHeader *seal);

/* Collective. Checks the size and every checksum of the file. A later format than `newest_version` is
 * DSEM_BAD_INPUT, and any other failure DSEM_FAILURE. */
DsemStatus seal_verify(const char *path, MPI_Comm comm, uint64_t newest_version);
