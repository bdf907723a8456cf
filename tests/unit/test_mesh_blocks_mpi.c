/* Blocks and mappings. */
#include <string.h>

#include "host/base/memory.h"
#include "host/base/points.h"
#include "host/mesh/geometry/quality.h"
#include "tests/support/meshes.h"
#include "tests/support/unit.h"

#define INLET "[block.inlet]\nelements = 2 3 2\nlower = -2 1 0\nupper = 0 3 4\nxmin = inflow\nymin = wall\n"
#define RING                                                                                                 \
    "[mesh]\nelements = 2 8 1\nlower = 1 0 0\nmap_x = x*cos(y)\nmap_y = x*sin(y)\ngeometry_order = 6\n"

static GlobalIndex faces_of(const Mesh *mesh, const char *name) {
    for (int b = 0; b < mesh->boundary_count; b++)
        if (!strcmp(mesh->boundaries[b].name, name))
            return mesh->boundaries[b].face_count;
    return 0;
}

static void a_side_may_be_part_wall_and_part_joined(void **state) {
    (void)state;
    Mesh mesh;
    assert_ok(meshes_load("[mesh]\nperiodic = z\n" INLET "stretch_y = widths 1 3 4\n"
                          "[block.main]\nelements = 4 5 2\nupper = 6 3 4\nlower = 0 0 0\n"
                          "stretch_y = widths 2 2 1 3 4\nxmin = wall\nymin = wall",
                          MPI_COMM_WORLD, &mesh));
    assert_near(mesh_quality(&mesh).volume, 4 * (4 + 18), 1e-12);
    assert_int_equal(faces_of(&mesh, "wall"), 2 * (2 + 2 + 4));
    assert_int_equal(faces_of(&mesh, "inflow"), 6);
    assert_int_equal(faces_of(&mesh, "ymax"), 12);
    assert_int_equal(mesh.boundary_count, 4);
    assert_int_equal(mesh.periodic_axes, 4);
    meshes_assert_conforming(&mesh, 2e-15);
    mesh_destroy(&mesh);
}

/* The second block's directions are y, z and x, with z reversed, so it is left-handed too. */
static void blocks_join_in_any_orientation(void **state) {
    (void)state;
    Mesh mesh;
    assert_ok(meshes_load("[mesh]\nalign = no\n"
                          "[block.ramp]\nelements = 2 3 4\ncorners = 0 0, 1 0, 2 1, 0 1\nspan = 2\n"
                          "[block.turned]\nelements = 3 4 1\n"
                          "corners = 1 0 2, 2 1 2, 2 1 0, 1 0 0, 3 0 2, 3 1 2, 3 1 0, 3 0 0",
                          MPI_COMM_WORLD, &mesh));
    assert_near(mesh_quality(&mesh).volume, 6, 1e-13);
    assert_int_equal(mesh.left_handed_count, 12);
    assert_int_equal(faces_of(&mesh, "xmax"), 4);
    meshes_assert_conforming(&mesh, 2e-15);
    mesh_destroy(&mesh);
}

static void a_ring_closes_with_or_without_being_told(void **state) {
    (void)state;
    static const char *const cases[] = {RING "upper = 2 2*pi 1\nperiodic = z",
                                        RING "upper = 2 2*pi 1\nperiodic = y z"};
    for (int i = 0; i < COUNT_OF(cases); i++) {
        Mesh mesh;
        double areas[2];
        assert_ok(meshes_load(cases[i], MPI_COMM_WORLD, &mesh));
        assert_int_equal(mesh.boundary_count, 2);
        assert_int_equal(mesh.periodic_axes, 4);
        assert_near(mesh_quality(&mesh).volume, 3 * M_PI, 1e-7);
        mesh_boundary_areas(&mesh, areas);
        assert_near(areas[1], 4 * M_PI, 1e-7);
        meshes_assert_conforming(&mesh, 2e-15);
        mesh_destroy(&mesh);
    }
}

static void periodic_sides_that_nearly_match_are_made_to(void **state) {
    (void)state;
    static const char *const text = "[mesh]\nelements = 3 1 4\nperiodic = x y z\ngeometry_order = 3\n"
                                    "map_x = x + 0.05*sin(2*pi*z) + 1e-7*sin(9*x*y + z)\n"
                                    "map_y = y + 0.05*sin(2*pi*x) + 1e-7*cos(7*y*z + x)\n"
                                    "map_z = z + 1e-7*sin(8*x*z + y)";
    Mesh mesh;
    Mesh whole;
    assert_ok(meshes_load(text, MPI_COMM_WORLD, &mesh));
    assert_ok(meshes_load(text, MPI_COMM_SELF, &whole));
    assert_int_equal(mesh.periodic_axes, 7);
    meshes_assert_conforming(&mesh, 2e-15);
    assert_memory_equal(mesh.nodes, whole.nodes + 3 * 64 * mesh.first, sizeof(double) * 3 * 64 * mesh.count);
    mesh_destroy(&mesh);
    mesh_destroy(&whole);
}

static void a_thin_sheet_keeps_its_two_sides(void **state) {
    (void)state;
    Mesh mesh;
    assert_ok(meshes_load(RING "upper = 2 2*pi 1e-6", MPI_COMM_WORLD, &mesh));
    assert_int_equal(faces_of(&mesh, "zmin"), 16);
    mesh_destroy(&mesh);
}

static void bad_blocks_and_mappings_are_refused(void **state) {
    (void)state;
    static const char *const cases[][2] = {
        {INLET "[block.b]\nelements = 2 4 2\nlower = 0 1 0\nupper = 1 3 4", "Hanging"},
        {INLET "[block.b]\nelements = 2 3 2\nlower = 0 1 0\nupper = 1 3 4\nstretch_y = cosine", "Hanging"},
        {INLET "[block.b]\nelements = 1 90 1\nlower = 0 1 0\nupper = 1 3 4", "Hanging"},
        {"[mesh]\nmap_x = x + 0.2*sin(y)\n" INLET "[block.b]\nelements = 2 6 2\nlower = 0 1 0\nupper = 1 3 4",
         "Hanging"},
        {INLET "[block.b]\nelements = 1 1 1\nlower = -1 2 0\nupper = 1 3 4", "overlaps [block.inlet]"},
        {INLET "[mesh]\nelements = 1 1 1", "belongs in each [block.NAME]"},
        {"[block.a]\nelements = 1 1 1\nlower = 0 0 0", "needs `lower` and `upper`"},
        {"[block.a]\nelements = 1 1 1\ncorners = 0 0 1 1", "holds 4 numbers"},
        {"[block.a]\nelements = 1 1 1\ncorners = 0 0, 1 0, 0 1, 2 1", "tangled"},
        {"[block.a]\nelements = 1 1 1\ncorners = 0 0, 1 0, 3 0, 2 0", "flat"},
        {RING "upper = 2 1 1\nperiodic = y", "rotation"},
        {"[mesh]\nelements = 2 2 2\nmap_x = log(x)", "map_x: is not a finite number"},
        {"[mesh]\nelements = 3 2 2\nmap_x = (x - 0.5)^2 + 0.01*x", "4 elements are invalid: 2, 5, 8, 11."},
        {"[mesh]\nelements = 2 1 1\nmap_x = abs(x - 0.5)", "overlap"},
        {"[mesh]\nelements = 1 1 1\nperiodic = x\nmap_x = x + x*y*(1 - y)", "curved differently"},
    };
    Mesh mesh;
    for (int i = 0; i < COUNT_OF(cases); i++)
        assert_fails(meshes_load(cases[i][0], MPI_COMM_WORLD, &mesh), DSEM_BAD_INPUT, cases[i][1]);
}

UNIT_TESTS(cmocka_unit_test(a_side_may_be_part_wall_and_part_joined),
           cmocka_unit_test(blocks_join_in_any_orientation),
           cmocka_unit_test(a_ring_closes_with_or_without_being_told),
           cmocka_unit_test(periodic_sides_that_nearly_match_are_made_to),
           cmocka_unit_test(a_thin_sheet_keeps_its_two_sides),
           cmocka_unit_test(bad_blocks_and_mappings_are_refused))
