#include "host/mesh/hopr/table.h"

#include <inttypes.h>

static void release(const hid_t *id) {
    if (*id >= 0)
        (void)H5Idec_ref(*id);
}

#define SCOPED_ID __attribute__((cleanup(release))) const hid_t

static DsemStatus damaged(const HoprFile *file, const char *name) {
    return FAIL(DSEM_BAD_INPUT, "%s: cannot read %s. The file is damaged or cut off; write or copy it again.",
                file->path, name);
}

DsemStatus hopr_open(const char *path, HoprFile *file) {
    *file = (HoprFile){path, H5I_INVALID_HID};
    SCOPED_ID access = H5Pcreate(H5P_FILE_ACCESS);
    /* Failures are reported here, and some cluster file systems have no locks. */
    if (H5Eset_auto2(H5E_DEFAULT, NULL, NULL) >= 0 && H5Pset_file_locking(access, false, true) >= 0)
        file->id = H5Fopen(path, H5F_ACC_RDONLY, access);
    return file->id >= 0 ? DSEM_OK : damaged(file, "it as HDF5");
}

void hopr_close(HoprFile *file) {
    release(&file->id);
    file->id = H5I_INVALID_HID;
}

static DsemStatus not_hopr(const HoprFile *file, const char *name) {
    return FAIL(DSEM_BAD_INPUT,
                "%s is not a HOPR mesh: it has no %s. Name the NAME_mesh.h5 of HOPR or PyHOPE.", file->path,
                name);
}

DsemStatus hopr_attribute(const HoprFile *file, const char *name, int64_t *value) {
    SCOPED_ID attribute = H5Aopen(file->id, name, H5P_DEFAULT);
    if (attribute < 0)
        return not_hopr(file, name);
    SCOPED_ID space = H5Aget_space(attribute);
    if (H5Sget_simple_extent_npoints(space) != 1 || H5Aread(attribute, H5T_NATIVE_INT64, value) < 0)
        return damaged(file, name);
    return DSEM_OK;
}

bool hopr_has_table(const HoprFile *file, const char *name) {
    return H5Lexists(file->id, name, H5P_DEFAULT) > 0;
}

DsemStatus hopr_check_table(const HoprFile *file, const HoprTable *table) {
    if (!hopr_has_table(file, table->name))
        return not_hopr(file, table->name);
    SCOPED_ID dataset = H5Dopen2(file->id, table->name, H5P_DEFAULT);
    SCOPED_ID space = H5Dget_space(dataset);
    hsize_t shape[H5S_MAX_RANK] = {0, 1};
    hsize_t file_bytes = 0;
    const int rank = H5Sget_simple_extent_dims(space, shape, NULL);
    if (rank < 1 || rank > 2 || H5Fget_filesize(file->id, &file_bytes) < 0)
        return damaged(file, table->name);
    if (shape[0] != (hsize_t)table->rows || shape[1] != (hsize_t)table->columns)
        return FAIL(DSEM_BAD_INPUT,
                    "%s: %s is %llu by %llu, but the header's counts make it %" PRId64
                    " by %d. Write the mesh again.",
                    file->path, table->name, (unsigned long long)shape[0], (unsigned long long)shape[1],
                    table->rows, table->columns);
    /* HDF5 lets a table claim any size without storing it. */
    const double best_compression = 1000;
    if ((double)table->rows * table->columns > best_compression * (double)file_bytes ||
        (table->rows && !H5Dget_storage_size(dataset)))
        return FAIL(DSEM_BAD_INPUT,
                    "%s: %s announces %" PRId64 " rows that the file does not hold. Write it again.",
                    file->path, table->name, table->rows);
    return DSEM_OK;
}

/* Keeps the character set of the file, since HDF5 converts between none. */
static hid_t name_type(hid_t dataset) {
    const hid_t type = H5Tcopy(dataset);
    if (H5Tget_class(type) == H5T_STRING && H5Tis_variable_str(type) == 0 &&
        H5Tset_size(type, HOPR_NAME_CAPACITY) >= 0 && H5Tset_strpad(type, H5T_STR_NULLTERM) >= 0)
        return type;
    release(&type);
    return H5I_INVALID_HID;
}

DsemStatus hopr_read_rows(const HoprFile *file, const HoprTable *table, int64_t first, int64_t count,
                          void *values) {
    if (!count)
        return DSEM_OK;
    const hsize_t start[2] = {(hsize_t)first, 0};
    const hsize_t shape[2] = {(hsize_t)count, (hsize_t)table->columns};
    SCOPED_ID dataset = H5Dopen2(file->id, table->name, H5P_DEFAULT);
    SCOPED_ID in_file = H5Dget_space(dataset);
    SCOPED_ID in_memory = H5Screate_simple(2, shape, NULL);
    SCOPED_ID type = table->kind == HOPR_NAMES
                         ? name_type(dataset)
                         : H5Tcopy(table->kind == HOPR_REALS ? H5T_NATIVE_DOUBLE : H5T_NATIVE_INT64);
    if (H5Sselect_hyperslab(in_file, H5S_SELECT_SET, start, NULL, shape, NULL) < 0 ||
        H5Dread(dataset, type, in_memory, in_file, H5P_DEFAULT, values) < 0)
        return damaged(file, table->name);
    return DSEM_OK;
}
