/* The public C API. tests/system/test_install.py uses it through the installed library. */
#include "tests/support/unit.h"

#include <dsem/dsem.h>
#include <math.h>
#include <string.h>

#include "host/base/memory.h"
#include "host/base/parallel.h"

/* A quarter of a ring, in which every field is known at the start. */
static const char ring[] = "[mesh]\nelements = 2 3 1\nlower = 1 0 0\nupper = 2 pi/2 1\nperiodic = z\n"
                           "map_x = x*cos(y)\nmap_y = x*sin(y)\ngeometry_order = 6\n"
                           "[gas]\nreynolds = 100\nmach = 0.3\n[scheme]\norder = 5\n"
                           "[boundary.default]\ntype = slip_wall\n"
                           "[initial]\nrho = 1 + x/10\nu = -y/10\nv = x/10\nw = 0.3\ntemperature = 1 + y/10\n"
                           "[time]\nsteps = 6\n[output]\nfields_at_end = no\n";

static DsemStatus open_ring(const char *folder, DsemOptions options, MPI_Comm comm, DsemRun **run) {
    options.folder = unit_scratch_path(folder);
    return dsem_open(unit_write_file("ring.ini", ring), &options, comm, run);
}

static double *field_of(DsemRun *run, DsemField field) {
    const int64_t count = dsem_info(run).points * dsem_components(field);
    double *values = NEW(double, count);
    assert_ok(dsem_read(run, field, values, count));
    return values;
}

static void fields_lie_at_their_coordinates(void **unused) {
    (void)unused;
    DsemRun *run = NULL;
    assert_ok(open_ring("fields", (DsemOptions){0}, MPI_COMM_WORLD, &run));
    SCOPED double *position = field_of(run, DSEM_COORDINATES);
    SCOPED double *volume = field_of(run, DSEM_VOLUME);
    SCOPED double *conserved = field_of(run, DSEM_CONSERVED);
    SCOPED double *density = field_of(run, DSEM_DENSITY);
    SCOPED double *velocity = field_of(run, DSEM_VELOCITY);
    SCOPED double *pressure = field_of(run, DSEM_PRESSURE);
    SCOPED double *temperature = field_of(run, DSEM_TEMPERATURE);
    double total = 0;
    for (int64_t i = 0; i < dsem_info(run).points; i++) {
        const double x = position[3 * i];
        const double y = position[3 * i + 1];
        assert_near(density[i], 1 + x / 10, 1e-13);
        assert_near(velocity[3 * i], -y / 10, 1e-13);
        assert_near(velocity[3 * i + 2], 0.3, 1e-13);
        assert_near(conserved[5 * i + 2], density[i] * x / 10, 1e-13);
        assert_near(temperature[i], 1 + y / 10, 1e-13);
        assert_near(pressure[i], density[i] * temperature[i] / (1.4 * 0.09), 1e-12);
        total += volume[i];
    }
    MPI_Allreduce(MPI_IN_PLACE, &total, 1, MPI_DOUBLE, MPI_SUM, MPI_COMM_WORLD);
    assert_near(total, 3 * M_PI / 4, 1e-7);
    assert_ok(dsem_close(run));
}

/* Each rank also runs the whole case alone, beside the shared run. */
static void pauses_restarts_and_ranks_change_no_bit(void **unused) {
    (void)unused;
    const DsemOptions options = {
        .overrides = (const char *[]){"scheme.start_orders=2", "scheme.start_until=1e-3", NULL},
        .backend = DSEM_BACKEND_CPU,
        .restart = true};
    SCOPED char *own_folder = text_format("alone-%d", comm_rank(MPI_COMM_WORLD));
    DsemRun *alone = NULL;
    DsemRun *shared = NULL;
    assert_ok(open_ring(own_folder, options, MPI_COMM_SELF, &alone));
    assert_ok(open_ring("shared", options, MPI_COMM_WORLD, &shared));
    assert_int_equal(dsem_info(shared).order, 2);
    assert_ok(dsem_step_until(alone, INFINITY));
    assert_ok(dsem_step_until(shared, 1e-6));
    assert_int_equal(dsem_info(shared).step, 1);
    assert_ok(dsem_step(shared, 2));
    assert_false(dsem_info(shared).has_ended);
    assert_ok(dsem_close(shared));

    assert_ok(open_ring("shared", options, MPI_COMM_WORLD, &shared));
    assert_int_equal(dsem_info(shared).step, 3);
    assert_ok(dsem_step(shared, 100));
    const DsemInfo info = dsem_info(shared);
    assert_true(info.has_ended && info.step == 6 && info.order == 5 && info.global_elements == 6);
    SCOPED double *whole = field_of(alone, DSEM_CONSERVED);
    SCOPED double *part = field_of(shared, DSEM_CONSERVED);
    assert_memory_equal(part, whole + 5 * 216 * info.first_element, sizeof(double[5]) * info.points);
    assert_ok(dsem_close(alone));
    assert_ok(dsem_close(shared));
}

static void mistakes_are_refused_on_all_ranks(void **unused) {
    (void)unused;
    DsemRun *run = NULL;
    assert_fails(dsem_open("absent.ini", NULL, MPI_COMM_WORLD, &run), DSEM_BAD_INPUT, "absent.ini");
    const DsemOptions misspelt = {.overrides = (const char *[]){"gas.mac=1", NULL}};
    assert_fails(open_ring("mistakes", misspelt, MPI_COMM_WORLD, &run), DSEM_BAD_INPUT, "`mach`");
    assert_null(run);
    assert_fails(dsem_step(run, 1), DSEM_BAD_INPUT, "dsem_open");
    assert_ok(dsem_close(run));

    assert_ok(open_ring("mistakes", (DsemOptions){0}, MPI_COMM_WORLD, &run));
    const int64_t points = dsem_info(run).points;
    SCOPED double *values = NEW(double, points);
    const bool is_last = comm_rank(MPI_COMM_WORLD) == comm_size(MPI_COMM_WORLD) - 1;
    assert_fails(dsem_read(run, DSEM_DENSITY, values, points - is_last), DSEM_BAD_INPUT, "has room for");
    assert_fails(dsem_read(run, (DsemField)99, values, points), DSEM_BAD_INPUT, "no DsemField");
    assert_fails(dsem_step(run, -1), DSEM_BAD_INPUT, "negative");
    assert_fails(dsem_step_until(run, NAN), DSEM_BAD_INPUT, "not a number");
    assert_ok(dsem_step(run, 1));
    assert_ok(dsem_close(run));
}

static void a_diverged_run_can_only_be_closed(void **unused) {
    (void)unused;
    DsemRun *run = NULL;
    const DsemOptions options = {.overrides = (const char *[]){"time.dt=1", NULL}};
    assert_ok(open_ring("diverged", options, MPI_COMM_WORLD, &run));
    assert_fails(dsem_step(run, 6), DSEM_DIVERGED, "element");
    assert_non_null(strstr(dsem_message(), "element"));
    assert_true(dsem_info(run).has_ended);
    assert_fails(dsem_step(run, 1), DSEM_DIVERGED, "Close it");
    assert_ok(dsem_close(run));
}

static void rounding_adds_no_step_to_a_time(void **unused) {
    (void)unused;
    const DsemOptions options = {
        .overrides = (const char *[]){"scheme.order=2", "time.dt=0.01", "time.steps=12", NULL}};
    DsemRun *run = NULL;
    assert_ok(open_ring("rounding", options, MPI_COMM_WORLD, &run));
    assert_ok(dsem_step_until(run, 0.1));
    assert_int_equal(dsem_info(run).step, 10);
    assert_ok(dsem_close(run));
}

UNIT_TESTS(cmocka_unit_test(fields_lie_at_their_coordinates),
           cmocka_unit_test(pauses_restarts_and_ranks_change_no_bit),
           cmocka_unit_test(mistakes_are_refused_on_all_ranks),
           cmocka_unit_test(a_diverged_run_can_only_be_closed),
           cmocka_unit_test(rounding_adds_no_step_to_a_time))
