#include "host/io/seal.h"

#include <errno.h>
#include <fcntl.h>
#include <inttypes.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>
#include <xxhash.h>

#include "host/base/memory.h"
#include "host/base/parallel.h"
#include "host/io/file.h"

_Static_assert(sizeof(ChecksumHeader) == SEAL_BYTES, "the seal fills HDF5's user block");
_Static_assert(__BYTE_ORDER__ == __ORDER_LITTLE_ENDIAN__, "checkpoints are little-endian");

enum { BLOCK_BYTES = 1 << 22 };
static const char mark[] = "dsem checkpoint\n";

uint64_t seal_rows_checksum(const void *rows, uint64_t first, uint64_t count, size_t row_bytes) {
    uint64_t sum = 0;
    for (uint64_t row = 0; row < count; row++)
        sum += XXH3_64bits_withSeed((const char *)rows + row * row_bytes, row_bytes, first + row);
    return sum;
}

static uint64_t own_checksum(const ChecksumHeader *seal) {
    return XXH3_64bits(seal, offsetof(ChecksumHeader, own_checksum));
}

/* This and the next return 0 or an errno value. */
static int sum_rest(int descriptor, const ChecksumHeader *seal, uint64_t *sum) {
    SCOPED char *block = NEW(char, BLOCK_BYTES);
    *sum = 0;
    uint64_t at = SEAL_BYTES;
    for (uint64_t gap = 0; gap <= seal->table_count; gap++) {
        const ChecksummedTable *next = gap < seal->table_count ? &seal->tables[gap] : NULL;
        const uint64_t end = next ? next->offset : seal->file_size;
        for (; at < end; at += BLOCK_BYTES) {
            const size_t size = end - at < BLOCK_BYTES ? end - at : BLOCK_BYTES;
            const int error = file_read_at(descriptor, block, size, at);
            if (error)
                return error;
            *sum += XXH3_64bits_withSeed(block, size, at);
        }
        at = next ? end + next->rows * next->row_bytes : end;
    }
    return 0;
}

static int sum_share(int descriptor, const ChecksummedTable *table, MPI_Comm comm, uint64_t *sum) {
    const uint64_t end =
        (uint64_t)share_start((GlobalIndex)table->rows, comm_size(comm), comm_rank(comm) + 1);
    uint64_t row = (uint64_t)share_start((GlobalIndex)table->rows, comm_size(comm), comm_rank(comm));
    const uint64_t block_rows = BLOCK_BYTES / table->row_bytes + 1;
    SCOPED char *block = NEW(char, block_rows * table->row_bytes);
    for (; row < end; row += block_rows) {
        const uint64_t count = end - row < block_rows ? end - row : block_rows;
        const int error =
            file_read_at(descriptor, block, count * table->row_bytes, table->offset + row * table->row_bytes);
        if (error)
            return error;
        *sum += seal_rows_checksum(block, row, count, table->row_bytes);
    }
    return 0;
}

static DsemStatus damaged(const char *path, const char *how) {
    return FAIL(DSEM_FAILURE, "the checkpoint %s is damaged: %s.", path, how);
}

/* Collective. Each rank reads its share. */
static DsemStatus verify_tables(const char *path, MPI_Comm comm, const ChecksumHeader *seal) {
    uint64_t sums[SEAL_TABLES] = {0};
    const int descriptor = open(path, O_RDONLY | O_CLOEXEC);
    int error = descriptor < 0 ? errno : 0;
    for (uint64_t i = 0; i < seal->table_count && !error; i++)
        error = sum_share(descriptor, &seal->tables[i], comm, &sums[i]);
    if (descriptor >= 0)
        error = file_close_after(descriptor, error);
    TRY_ALL(comm, error ? file_failure("read", path, error) : DSEM_OK);
    MPI_Allreduce(MPI_IN_PLACE, sums, SEAL_TABLES, MPI_UINT64_T, MPI_SUM, comm);
    for (uint64_t i = 0; i < seal->table_count; i++)
        if (sums[i] != seal->tables[i].checksum)
            return damaged(path, "its fields do not match their checksum");
    return DSEM_OK;
}

static int write_seal(int descriptor, ChecksumHeader *seal) {
    struct stat facts;
    if (fstat(descriptor, &facts))
        return errno;
    memcpy(seal->mark, mark, sizeof seal->mark);
    seal->file_size = (uint64_t)facts.st_size;
    const int error = sum_rest(descriptor, seal, &seal->rest_checksum);
    seal->own_checksum = own_checksum(seal);
    return error ? error : file_write_at(descriptor, seal, sizeof *seal, 0);
}

static int by_offset(const void *left, const void *right) {
    const uint64_t first = ((const ChecksummedTable *)left)->offset;
    const uint64_t second = ((const ChecksummedTable *)right)->offset;
    return (first > second) - (first < second);
}

DsemStatus seal_apply(const char *path, MPI_Comm comm, ChecksumHeader *seal) {
    SCOPED char *temporary = file_temporary_path(path);
    qsort(seal->tables, seal->table_count, sizeof seal->tables[0], by_offset);
    if (verify_tables(temporary, comm, seal) != DSEM_OK)
        return FAIL(DSEM_FAILURE,
                    "cannot write %s: it does not read back as written. Is the disk or the quota full?",
                    path);
    int error = 0;
    if (comm_rank(comm) == 0) {
        const int descriptor = open(temporary, O_RDWR | O_CLOEXEC);
        error = descriptor < 0 ? errno : file_close_after(descriptor, write_seal(descriptor, seal));
    }
    return failure_agree(comm, error ? file_failure("write", path, error) : DSEM_OK);
}

static bool tables_fit(const ChecksumHeader *seal) {
    if (seal->table_count > SEAL_TABLES)
        return false;
    uint64_t end = SEAL_BYTES;
    for (uint64_t i = 0; i < seal->table_count; i++) {
        const ChecksummedTable *table = &seal->tables[i];
        if (table->offset < end || table->offset > seal->file_size || !table->row_bytes || !table->rows ||
            table->rows > (seal->file_size - table->offset) / table->row_bytes)
            return false;
        end = table->offset + table->rows * table->row_bytes;
    }
    return true;
}

static DsemStatus verify_rest(int descriptor, const char *path, uint64_t newest_version,
                              ChecksumHeader *seal) {
    struct stat facts;
    if (fstat(descriptor, &facts))
        return file_failure("read", path, errno);
    int error = file_read_at(descriptor, seal, sizeof *seal, 0);
    if (error && error != ENODATA)
        return file_failure("read", path, error);
    if (memcmp(seal->mark, mark, sizeof seal->mark) != 0)
        return FAIL(DSEM_FAILURE, "%s is damaged, or not a checkpoint of dsem.", path);
    if (error)
        return damaged(path, "it is truncated");
    if (seal->own_checksum != own_checksum(seal))
        return damaged(path, "its header does not match its checksum");
    if (seal->format_version > newest_version)
        return FAIL(DSEM_BAD_INPUT,
                    "the checkpoint %s has format %" PRIu64 ", and this dsem reads up to %" PRIu64
                    ". Use a newer dsem.",
                    path, seal->format_version, newest_version);
    if ((uint64_t)facts.st_size != seal->file_size)
        return damaged(path, (uint64_t)facts.st_size < seal->file_size ? "it is truncated" : "it has grown");
    if (!tables_fit(seal))
        return damaged(path, "its header is inconsistent");
    uint64_t sum = 0;
    error = sum_rest(descriptor, seal, &sum);
    if (error)
        return file_failure("read", path, error);
    return sum == seal->rest_checksum ? DSEM_OK : damaged(path, "its metadata do not match their checksum");
}

static DsemStatus read_seal(const char *path, uint64_t newest_version, ChecksumHeader *seal) {
    const int descriptor = open(path, O_RDONLY | O_CLOEXEC);
    if (descriptor < 0)
        return file_failure("read", path, errno);
    const DsemStatus status = verify_rest(descriptor, path, newest_version, seal);
    (void)close(descriptor);
    return status;
}

DsemStatus seal_verify(const char *path, MPI_Comm comm, uint64_t newest_version) {
    ChecksumHeader seal = {0};
    TRY_ALL(comm, comm_rank(comm) ? DSEM_OK : read_seal(path, newest_version, &seal));
    MPI_Bcast(&seal, sizeof seal, MPI_BYTE, 0, comm);
    return verify_tables(path, comm, &seal);
}
