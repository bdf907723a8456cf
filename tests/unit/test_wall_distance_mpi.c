#include "host/base/memory.h"
#include "host/base/points.h"
#include "host/mesh/distance/patch.h"
#include "host/mesh/distance/wall_distance.h"
#include "tests/support/meshes.h"
#include "tests/support/unit.h"

enum { POINTS = 400 };

typedef double Exact(const double point[3]);

/* Compares at random points of the bounding box, and with one rank's bits. Boundary 0 is the wall. */
static void check(const char *text, Exact *exact, double tolerance) {
    static const bool is_wall[8] = {true};
    Mesh mesh;
    Mesh whole;
    assert_ok(meshes_load(text, MPI_COMM_WORLD, &mesh));
    assert_ok(meshes_load(text, MPI_COMM_SELF, &whole));
    uint64_t seed = 1 + (uint64_t)comm_rank(MPI_COMM_WORLD);
    double points[POINTS][3];
    double distances[POINTS];
    double on_one_rank[POINTS];
    for (int i = 0; i < 3 * POINTS; i++)
        points[i / 3][i % 3] = between(mesh.lower[i % 3], mesh.upper[i % 3], unit_random(&seed));
    wall_distance(&mesh, is_wall, POINTS, *points, distances);
    wall_distance(&whole, is_wall, POINTS, *points, on_one_rank);
    for (int i = 0; i < POINTS; i++)
        assert_near(distances[i], exact(points[i]), tolerance);
    assert_memory_equal(distances, on_one_rank, sizeof distances);
    mesh_destroy(&mesh);
    mesh_destroy(&whole);
}

static double to_cylinder(const double point[3]) {
    return fabs(hypot(point[0], point[1]) - 1);
}

static void cylinder_from_outside_and_inside(void **state) {
    (void)state;
    check("[mesh]\nelements = 2 12 3\nlower = 1 0 0\nupper = 3 2*pi 1\ngeometry_order = 8\nperiodic = z\n"
          "map_x = x*cos(y + z/3*sin(pi*z))\nmap_y = x*sin(y + z/3*sin(pi*z))",
          to_cylinder, 1e-7);
}

static double to_slope(const double point[3]) {
    return fabs(point[0] - point[1]) / sqrt(2);
}

static void oblique_plane_through_its_periodic_images(void **state) {
    (void)state;
    check("[mesh]\nelements = 2 5 3\nupper = 1 4 1\nperiodic = y z\nmap_x = x + y\nmap_z = z + "
          "y/20\ngeometry_order = 1",
          to_slope, 2e-14);
}

static double to_strip(const double point[3]) {
    return hypot(fmax(0, fmin(point[0] - 1, 4 - point[0])), point[1]);
}

static void strip_is_seen_across_the_periodic_ends(void **state) {
    (void)state;
    check("[mesh]\nperiodic = x\n[block.a]\nelements = 2 2 2\nlower = 0 0 0\nupper = 1 1 1\nxmin = "
          "strip\nymin = strip\n"
          "[block.b]\nelements = 3 2 2\nlower = 1 0 0\nupper = 4 1 1",
          to_strip, 1e-14);
}

static void no_wall_is_infinitely_far(void **state) {
    (void)state;
    Mesh mesh;
    double distance = 0;
    assert_ok(meshes_load("[mesh]\nelements = 2 2 2", MPI_COMM_WORLD, &mesh));
    wall_distance(&mesh, (bool[SIDES]){false}, 1, (double[]){0.5, 0.5, 0.5}, &distance);
    assert_true(isinf(distance));
    mesh_destroy(&mesh);
}

static void no_sample_of_a_skewed_patch_is_nearer_than_the_nearest(void **state) {
    (void)state;
    enum { ORDER = 3, LINE = ORDER + 1, SAMPLES = 20 };
    uint64_t seed = 5;
    for (int trial = 0; trial < 300; trial++) {
        const double skew = 4 * unit_random(&seed) - 2;
        const double curvature = 0.04 * unit_random(&seed);
        double controls[LINE * LINE][3];
        for (int b = 0; b < LINE; b++)
            for (int a = 0; a < LINE; a++) {
                controls[a + LINE * b][0] = a + skew * b;
                controls[a + LINE * b][1] = b;
                controls[a + LINE * b][2] = -curvature * (a * a + b * b);
            }
        const double point[3] = {12 * unit_random(&seed) - 4, 7 * unit_random(&seed) - 2,
                                 3 * unit_random(&seed)};
        PatchPoint nearest;
        const double distance = patch_nearest(ORDER, *controls, point, &nearest);
        for (int b = 0; b <= SAMPLES; b++)
            for (int a = 0; a <= SAMPLES; a++) {
                const PatchPoint sample =
                    patch_evaluate(ORDER, *controls, (double[]){1.0 * a / SAMPLES, 1.0 * b / SAMPLES});
                assert_true(distance <= point_distance(sample.position, point) + 1e-12);
            }
    }
}

UNIT_TESTS(cmocka_unit_test(cylinder_from_outside_and_inside),
           cmocka_unit_test(oblique_plane_through_its_periodic_images),
           cmocka_unit_test(strip_is_seen_across_the_periodic_ends),
           cmocka_unit_test(no_wall_is_infinitely_far),
           cmocka_unit_test(no_sample_of_a_skewed_patch_is_nearer_than_the_nearest))
