/* Checkpoints and the HDF5 layer under them. */
#include <fcntl.h>
#include <string.h>
#include <sys/resource.h>

#include "host/base/memory.h"
#include "host/io/checkpoint.h"
#include "host/io/file.h"
#include "host/io/hdf5_file.h"
#include "host/io/seal.h"
#include "host/run/all_keys.h"
#include "tests/support/unit.h"

enum { ELEMENTS = 7, WIDTH = 100 };

static const char case_text[] = "[mesh]\nelements = 7 1 1\nlower = 0 0 0\nupper = 1 1 1\nperiodic = x y z\n"
                                "[gas]\nreynolds = 1\nmach = 0.1\n[scheme]\norder = 1\n"
                                "[initial]\ntype = taylor_green\n[time]\nsteps = 1\n";
static const CheckpointHeader header = {
    .order = 4, .scalars = {.clock = {.step = 5000000000, .time = 0.1}, .bulk.wall.viscosity = 3}};

static Mesh part_on(MPI_Comm comm) {
    const GlobalIndex first = share_start(ELEMENTS, comm_size(comm), comm_rank(comm));
    const GlobalIndex end = share_start(ELEMENTS, comm_size(comm), comm_rank(comm) + 1);
    return (Mesh){.comm = comm,
                  .global_count = ELEMENTS,
                  .first = first,
                  .count = (LocalIndex)(end - first),
                  .fingerprint = UINT64_MAX - 1};
}

static DsemStatus write_example(const char *path, const Mesh *mesh) {
    double values[ELEMENTS * WIDTH];
    for (int i = 0; i < ELEMENTS * WIDTH; i++)
        values[i] = i;
    Case *settings = NULL;
    assert_ok(case_parse(all_key_tables(), "example.ini", case_text, 0, NULL, &settings));
    Checkpoint *checkpoint = NULL;
    DsemStatus status = checkpoint_create(path, settings, mesh, &header, &checkpoint);
    case_destroy(settings);
    TRY(status);
    status = checkpoint_write_elements(checkpoint, "a/b/field", WIDTH, values + mesh->first * WIDTH);
    if (status == DSEM_OK)
        status = checkpoint_write_doubles(checkpoint, "a/list", 3, values + 1);
    if (status == DSEM_OK)
        status = checkpoint_write_doubles(checkpoint, "a/empty", 0, NULL);
    return checkpoint_finish(checkpoint, status);
}

static void reads_back_on_another_partition(void **unused) {
    (void)unused;
    const char *path = unit_scratch_path("with: colon.h5");
    const Mesh shared = part_on(MPI_COMM_WORLD);
    hdf5_set_transfer_limit(2 * sizeof(double) * WIDTH);
    assert_ok(write_example(path, &shared));

    Mesh whole = part_on(MPI_COMM_SELF);
    Checkpoint *checkpoint = NULL;
    assert_ok(checkpoint_open(path, &whole, &checkpoint));
    assert_int_equal(checkpoint_header(checkpoint)->scalars.clock.step, header.scalars.clock.step);
    assert_near(checkpoint_header(checkpoint)->scalars.bulk.wall.viscosity, 3, 0);
    assert_int_equal(checkpoint_length(checkpoint, "a/b/field"), WIDTH);
    assert_int_equal(checkpoint_length(checkpoint, "a/empty"), 0);
    assert_int_equal(checkpoint_length(checkpoint, "no/such/name"), -1);
    double values[ELEMENTS * WIDTH];
    assert_ok(checkpoint_read_elements(checkpoint, "a/b/field", WIDTH, values));
    for (int i = 0; i < ELEMENTS * WIDTH; i++)
        assert_near(values[i], i, 0);
    assert_ok(checkpoint_read_doubles(checkpoint, "a/list", 3, values));
    assert_near(values[2], 3, 0);
    assert_fails(checkpoint_read_doubles(checkpoint, "a/list", 2, values), DSEM_FAILURE, "size");
    checkpoint_close(checkpoint);
    hdf5_set_transfer_limit((size_t)1 << 30);

    whole.fingerprint++;
    assert_fails(checkpoint_open(path, &whole, &checkpoint), DSEM_BAD_INPUT, "another mesh");
    assert_fails(seal_verify(path, MPI_COMM_WORLD, 0), DSEM_BAD_INPUT, "newer dsem");
}

static ChecksumHeader seal_of(const char *path) {
    ChecksumHeader seal = {0};
    const int descriptor = open(path, O_RDONLY);
    assert_int_equal(file_close_after(descriptor, file_read_at(descriptor, &seal, sizeof seal, 0)), 0);
    return seal;
}

static void checksums_do_not_depend_on_the_ranks(void **unused) {
    (void)unused;
    const char *paths[] = {unit_scratch_path("shared.h5"), unit_scratch_path("whole.h5")};
    const Mesh meshes[] = {part_on(MPI_COMM_WORLD), part_on(MPI_COMM_SELF)};
    assert_ok(write_example(paths[0], &meshes[0]));
    if (comm_rank(MPI_COMM_WORLD) == 0) {
        assert_ok(write_example(paths[1], &meshes[1]));
        assert_int_equal(seal_of(paths[0]).own_checksum, seal_of(paths[1]).own_checksum);
    }
}

static void flip(const char *path, uint64_t bit) {
    MPI_Barrier(MPI_COMM_WORLD);
    if (comm_rank(MPI_COMM_WORLD) == 0) {
        const int descriptor = open(path, O_RDWR);
        uint8_t byte = 0;
        assert_int_equal(file_read_at(descriptor, &byte, 1, bit / 8), 0);
        byte ^= 1U << bit % 8;
        assert_int_equal(file_close_after(descriptor, file_write_at(descriptor, &byte, 1, bit / 8)), 0);
    }
    MPI_Barrier(MPI_COMM_WORLD);
}

static void any_flipped_bit_is_found(void **unused) {
    (void)unused;
    const char *path = unit_scratch_path("flipped.h5");
    const Mesh mesh = part_on(MPI_COMM_WORLD);
    assert_ok(write_example(path, &mesh));
    const uint64_t bits = 8 * seal_of(path).file_size;
    Checkpoint *checkpoint = NULL;
    uint64_t seed = 1;
    for (int trial = 0; trial < 100; trial++) {
        const uint64_t bit = trial < 2 ? trial * (bits - 1) : (uint64_t)(unit_random(&seed) * (double)bits);
        flip(path, bit);
        assert_fails(checkpoint_open(path, &mesh, &checkpoint), DSEM_FAILURE, "damaged");
        flip(path, bit);
    }
    assert_ok(checkpoint_open(path, &mesh, &checkpoint));
    checkpoint_close(checkpoint);
}

/* The limit strikes at each stage of writing in turn. */
static void a_failed_write_leaves_no_file(void **unused) {
    (void)unused;
    const char *path = unit_scratch_path("limited.h5");
    SCOPED char *temporary = file_temporary_path(path);
    const Mesh mesh = part_on(MPI_COMM_WORLD);
    struct rlimit usual;
    assert_int_equal(getrlimit(RLIMIT_FSIZE, &usual), 0);
    int failures = 0;
    for (DsemStatus status = DSEM_FAILURE; status != DSEM_OK; failures += status != DSEM_OK) {
        assert_false(file_exists(path) || file_exists(temporary));
        MPI_Barrier(MPI_COMM_WORLD);
        const struct rlimit lowered = {.rlim_cur = 60000 + 12000 * (rlim_t)failures,
                                       .rlim_max = usual.rlim_max};
        assert_int_equal(setrlimit(RLIMIT_FSIZE, &lowered), 0);
        status = write_example(path, &mesh);
        assert_int_equal(setrlimit(RLIMIT_FSIZE, &usual), 0);
        assert_true(status == DSEM_OK || strstr(failure_message(), "ulimit"));
        MPI_Barrier(MPI_COMM_WORLD);
    }
    assert_true(failures > 3);
}

/* Almost nothing is written, but the file holds 2 GiB of disk for a moment. */
static void rows_past_two_billion_are_reached(void **unused) {
    (void)unused;
    const char *path = unit_scratch_path("long.h5");
    const GlobalIndex row = ((GlobalIndex)1 << 31) + comm_rank(MPI_COMM_WORLD);
    Hdf5File *file = NULL;
    assert_ok(hdf5_create(path, MPI_COMM_WORLD, 0, &file));
    assert_ok(hdf5_create_dataset(file, "long", HDF5_UINT8, ((GlobalIndex)1 << 31) + 64, 0));
    uint8_t value = (uint8_t)(row % 251);
    assert_ok(hdf5_finish(file, hdf5_write_rows(file, "long", HDF5_UINT8, row, 1, &value)));
    value = 0;
    assert_ok(hdf5_open(path, MPI_COMM_WORLD, &file));
    assert_ok(hdf5_read_rows(file, "long", HDF5_UINT8, row, 1, &value));
    hdf5_close(file);
    assert_int_equal(value, row % 251);
}

UNIT_TESTS(cmocka_unit_test(reads_back_on_another_partition),
           cmocka_unit_test(checksums_do_not_depend_on_the_ranks), cmocka_unit_test(any_flipped_bit_is_found),
           cmocka_unit_test(a_failed_write_leaves_no_file),
           cmocka_unit_test(rows_past_two_billion_are_reached))
