#include "tests/fuzz/checkpoint_edits.h"

#include <hdf5.h>
#include <math.h>
#include <string.h>
#include <xxhash.h>

#include "host/base/memory.h"
#include "host/io/checkpoint.h"
#include "host/io/file.h"
#include "host/io/seal.h"
#include "tests/fuzz/fuzzing.h"

size_t edit_bytes(uint8_t *file, size_t size, const Edit *edits, size_t count) {
    for (const Edit *edit = edits; edit < edits + count && size; edit++) {
        const size_t at = ((size_t)edit->dataset << 16 | edit->place) % size;
        if (edit->action % 8)
            file[at] = (uint8_t)edit->value;
        else
            size = at;
    }
    return size;
}

void edit_seal(uint8_t *file, const Edit *edits, size_t count) {
    uint64_t words[SEAL_BYTES / sizeof(uint64_t)];
    memcpy(words, file, sizeof words);
    for (const Edit *edit = edits; edit < edits + count; edit++) {
        /* The words in use come first. */
        uint64_t *word = &words[edit->action & 2 ? edit->place % COUNT_OF(words) : edit->place % 24];
        *word = edit->action & 1 ? edit->value : *word + (uint64_t)(int8_t)edit->value;
    }
    words[COUNT_OF(words) - 1] = XXH3_64bits(words, offsetof(ChecksumHeader, own_checksum));
    memcpy(file, words, sizeof words);
}

typedef struct {
    char names[UINT8_MAX + 1][128];
    int count;
} Datasets;

static herr_t note_dataset(hid_t file, const char *name, const H5L_info_t *link, void *context) {
    (void)link;
    Datasets *found = context;
    const hid_t object = H5Oopen(file, name, H5P_DEFAULT);
    if (H5Iget_type(object) == H5I_DATASET && found->count < COUNT_OF(found->names))
        (void)snprintf(found->names[found->count++], sizeof found->names[0], "%s", name);
    return H5Oclose(object);
}

typedef struct {
    hid_t type;
    int rank;
    hsize_t shape[3];
    size_t count;
    uint64_t *values; /* the bits of 64-bit integers or of doubles */
} Contents;

static hid_t wide_type(const Contents *contents) {
    return H5Tget_class(contents->type) == H5T_FLOAT ? H5T_NATIVE_DOUBLE : H5T_NATIVE_INT64;
}

static Contents take_out(hid_t file, const char *name) {
    const hid_t dataset = H5Dopen2(file, name, H5P_DEFAULT);
    const hid_t space = H5Dget_space(dataset);
    Contents contents = {.type = H5Dget_type(dataset), .count = (size_t)H5Sget_simple_extent_npoints(space)};
    contents.rank = H5Sget_simple_extent_dims(space, contents.shape, NULL);
    contents.values = NEW(uint64_t, contents.count);
    REQUIRE(H5Dread(dataset, wide_type(&contents), H5S_ALL, H5S_ALL, H5P_DEFAULT, contents.values) >= 0);
    REQUIRE(H5Sclose(space) >= 0 && H5Dclose(dataset) >= 0 && H5Ldelete(file, name, H5P_DEFAULT) >= 0);
    return contents;
}

/* Values that no longer fit the shape are left unwritten, and read as zeros. */
static void put_back(hid_t file, const char *name, const Contents *contents, hid_t stored_type) {
    const hid_t space = H5Screate_simple(contents->rank, contents->shape, NULL);
    const hid_t dataset = H5Dcreate2(file, name, stored_type, space, H5P_DEFAULT, H5P_DEFAULT, H5P_DEFAULT);
    REQUIRE(dataset >= 0);
    const size_t count = (size_t)H5Sget_simple_extent_npoints(space);
    if (count <= contents->count + UINT16_MAX && H5Tget_class(stored_type) != H5T_STRING) {
        SCOPED uint64_t *values = NEW(uint64_t, count);
        memcpy(values, contents->values,
               sizeof *values * (count < contents->count ? count : contents->count));
        REQUIRE(H5Dwrite(dataset, wide_type(contents), H5S_ALL, H5S_ALL, H5P_DEFAULT, values) >= 0);
    }
    REQUIRE(H5Sclose(space) >= 0 && H5Dclose(dataset) >= 0);
}

/* Random bits are seldom a small count or the edge of a range. */
static uint64_t telling_value(const Contents *contents, uint64_t choice) {
    static const double reals[] = {NAN, INFINITY, -INFINITY, 1e308, -1e308, 1e19, 3e9, 5e-324, 0.5};
    static const int64_t integers[] = {INT64_MAX, INT64_MIN, INT32_MAX, INT32_MIN, (int64_t)1 << 32};
    const int small = (int)(choice >> 8 & 255) - 128;
    if (wide_type(contents) != H5T_NATIVE_DOUBLE)
        return (uint64_t)(choice & 1 ? small : integers[choice / 2 % COUNT_OF(integers)]);
    const double real = choice & 1 ? small : reals[choice / 2 % COUNT_OF(reals)];
    memcpy(&choice, &real, sizeof choice);
    return choice;
}

static void edit_dataset(hid_t file, const char *name, const Edit *edit) {
    enum { SET_BITS, SET_TELLING, FILL, NUDGE_SHAPE, SET_SHAPE, SET_RANK, RETYPE, REMOVE, ACTIONS };
    const hid_t types[] = {H5T_STD_I8LE, H5T_STD_U64BE, H5T_IEEE_F32LE, H5T_IEEE_F64BE, H5T_C_S1};
    Contents contents = take_out(file, name);
    const int action = edit->action % ACTIONS;
    hsize_t *extent = &contents.shape[contents.rank ? edit->place % contents.rank : 0];
    if (action <= SET_TELLING && contents.count)
        contents.values[edit->place % contents.count] =
            action == SET_BITS ? edit->value : telling_value(&contents, edit->value);
    for (size_t i = 0; action == FILL && i < contents.count; i++)
        contents.values[i] = telling_value(&contents, edit->value);
    if (action == NUDGE_SHAPE)
        *extent = (hsize_t)llabs((long long)*extent + (int8_t)edit->value);
    if (action == SET_SHAPE)
        *extent = (hsize_t)1 << edit->value % (contents.rank == 1 ? 41 : 19) >> 1;
    if (action == SET_RANK) {
        contents.rank = (int)(edit->value % 4);
        memcpy(contents.shape, (hsize_t[]){contents.count % UINT16_MAX, 1, 1}, sizeof contents.shape);
    }
    if (action != REMOVE)
        put_back(file, name, &contents,
                 action == RETYPE ? types[edit->value % COUNT_OF(types)] : contents.type);
    REQUIRE(H5Tclose(contents.type) >= 0);
    free(contents.values);
}

void write_with_edited_contents(const char *path, const uint8_t *file, size_t size, const Edit *edits,
                                size_t count) {
    SCOPED char *temporary = file_temporary_path(path);
    fuzz_write(temporary, file, size);
    const hid_t opened = H5Fopen(temporary, H5F_ACC_RDWR, H5P_DEFAULT);
    SCOPED Datasets *datasets = NEW(Datasets, 1);
    REQUIRE(H5Lvisit(opened, H5_INDEX_NAME, H5_ITER_INC, note_dataset, datasets) >= 0);
    for (const Edit *edit = edits; edit < edits + count; edit++) {
        char *name = datasets->names[edit->dataset % datasets->count];
        if (*name)
            edit_dataset(opened, name, edit);
        *name = '\0';
    }
    REQUIRE(H5Fclose(opened) >= 0);
    ChecksumHeader seal = {.format_version = CHECKPOINT_FORMAT_VERSION};
    REQUIRE(seal_apply(path, MPI_COMM_SELF, &seal) == DSEM_OK && file_publish(path) == DSEM_OK);
}
