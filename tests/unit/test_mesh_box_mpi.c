/* Boxes: their lines, links, numbering and conditions. */
#include <string.h>

#include "host/base/memory.h"
#include "host/base/points.h"
#include "host/case/load.h"
#include "host/case/sections/grid.h"
#include "host/mesh/boundary_names.h"
#include "host/mesh/hexahedron.h"
#include "tests/support/meshes.h"
#include "tests/support/unit.h"

#define CHANNEL "[mesh]\nelements = 4 6 3\nupper = 5.61 2 2\nperiodic = x z\nstretch_y = tanh 4\n"
#define WALL "type = adiabatic_wall\n"

static void channel_has_the_published_lines_and_exact_rectangles(void **state) {
    (void)state;
    Mesh mesh;
    assert_ok(meshes_load(CHANNEL "lower = 0.1 0 -0.3", MPI_COMM_WORLD, &mesh));
    assert_int_equal(mesh.global_count, 72);
    assert_int_equal(mesh.periodic_axes, 5);
    assert_int_equal(mesh.boundary_count, 2);
    assert_string_equal(mesh.boundaries[1].name, "ymax");
    assert_int_equal(mesh.boundaries[1].face_count, 12);
    assert_true(mesh.lower[0] == 0.1 && mesh.upper[0] == 5.61 && mesh.upper[2] == 2);
    for (LocalIndex element = 0; element < mesh.count; element++) {
        const double *nodes = mesh_element_nodes(&mesh, element);
        const int row = (int)((mesh.tags[element] - 1) / 4 % 6);
        assert_near(nodes[1], 1 - tanh(4 * (0.5 - row / 6.0)) / tanh(2), 1e-15);
        for (int corner = 0; corner < CORNERS; corner++)
            for (int d = 0; d < 3; d++)
                assert_true(nodes[3 * corner + d] == nodes[3 * ((corner >> d & 1) ? 7 : 0) + d]);
    }
    meshes_assert_conforming(&mesh, 2e-15);
    mesh_destroy(&mesh);
}

static void stretchings_place_their_lines(void **state) {
    (void)state;
    assert_near(stretch_position(&(Variant){STRETCH_GEOMETRIC, {1, {2}}}, 3, 2), 3.0 / 7, 1e-15);
    assert_near(stretch_position(&(Variant){STRETCH_GEOMETRIC, {1, {1}}}, 4, 1), 0.25, 0);
    assert_near(stretch_position(&(Variant){STRETCH_COSINE, {0}}, 3, 1), 0.25, 1e-15);
    assert_near(stretch_position(&(Variant){STRETCH_WIDTHS, {3, {1, 5, 2}}}, 3, 2), 0.75, 0);
}

static void every_small_box_is_the_same_on_any_rank_count(void **state) {
    (void)state;
    static const char *const axes[] = {"none", "x", "y z", "x y z"};
    uint64_t seed = 1;
    for (int trial = 0; trial < 12; trial++) {
        int counts[3];
        for (int d = 0; d < 3; d++)
            counts[d] = trial < 4 ? 1 + trial % 2 : 1 + (int)(5 * unit_random(&seed));
        SCOPED char *text =
            text_format("[mesh]\nelements = %d %d %d\nperiodic = %s\nstretch_x = geometric 1.3",
                        POINT_VALUES(counts), axes[3 - trial / 2 % 4]);
        Mesh shared;
        Mesh whole;
        assert_ok(meshes_load(text, MPI_COMM_WORLD, &shared));
        assert_ok(meshes_load(text, MPI_COMM_SELF, &whole));
        meshes_assert_conforming(&shared, 1e-15);
        assert_int_equal(shared.fingerprint, whole.fingerprint);
        assert_memory_equal(shared.nodes, mesh_element_nodes(&whole, (LocalIndex)shared.first),
                            sizeof(double) * 3 * CORNERS * shared.count);
        mesh_destroy(&shared);
        mesh_destroy(&whole);
    }
}

static uint64_t fingerprint_of(const char *text) {
    Mesh mesh;
    assert_ok(meshes_load(text, MPI_COMM_WORLD, &mesh));
    const uint64_t fingerprint = mesh.fingerprint;
    mesh_destroy(&mesh);
    return fingerprint;
}

static void fingerprint_ignores_rounding_but_not_shape_or_links(void **state) {
    (void)state;
    const uint64_t plain = fingerprint_of("[mesh]\nelements = 3 5 7\nupper = 1 2 3");
    assert_int_equal(plain, fingerprint_of("[mesh]\nelements = 3 5 7\nupper = 1+4e-16 2-9e-16 3+9e-16"));
    assert_int_not_equal(plain, fingerprint_of("[mesh]\nelements = 3 5 7\nupper = 1.00001 2 3"));
    assert_int_not_equal(plain, fingerprint_of("[mesh]\nelements = 3 5 7\nupper = 2 4 6"));
    assert_int_not_equal(plain, fingerprint_of("[mesh]\nelements = 3 5 7\nupper = 1 2 3\nperiodic = y"));
}

static void curve_steps_from_neighbour_to_neighbour(void **state) {
    (void)state;
    Mesh mesh;
    assert_ok(
        meshes_load("[mesh]\nelements = 8 8 8\nupper = 100 1 3\nstretch_y = tanh 6", MPI_COMM_WORLD, &mesh));
    for (LocalIndex element = 0; element < mesh.count; element++) {
        bool touches_next = mesh.first + element == mesh.global_count - 1;
        for (int side = 0; side < SIDES; side++)
            touches_next |= mesh.faces[SIDES * element + side].element == mesh.first + element + 1;
        assert_true(touches_next);
    }
    mesh_destroy(&mesh);
}

static void more_ranks_than_elements_are_refused(void **state) {
    (void)state;
    Case *settings = NULL;
    Mesh mesh;
    assert_ok(meshes_parse("[mesh]\nelements = 2 1 1", &settings));
    const bool too_many = comm_size(MPI_COMM_WORLD) > 2;
    assert_fails(mesh_load(settings, MPI_COMM_WORLD, &mesh), too_many ? DSEM_BAD_INPUT : DSEM_OK,
                 too_many ? "than elements (2)" : "");
    mesh_destroy(&mesh);
    case_destroy(settings);
}

static void bad_boxes_are_refused(void **state) {
    (void)state;
    static const char *const cases[][2] = {
        {"[mesh]\nperiodic = x", "needs `elements`"},
        {"[mesh]\nelements = 2 2 2\nupper = 1 0 1", "must exceed `lower`"},
        {"[mesh]\nelements = 2 2 2\nstretch_y = tanh", "takes one number"},
        {"[mesh]\nelements = 2 9 2\nstretch_y = tanh 500", "Stretch less"},
        {"[mesh]\nelements = 2 2000 2\nstretch_y = geometric 3", "Stretch less"},
        {"[mesh]\nelements = 2 3 2\nstretch_y = widths 1 2", "for each element"},
        {"[mesh]\nelements = 2 2 2\nlayers = 3", "only to a mesh from a `file`"},
        {"[mesh]\nelements = 2 2 2\nfile = a.msh", "does not apply"},
        {"[mesh]\nelements = 2e9 2e9 2e9", "one rank can hold at most"},
        {"[mesh]\nelements = 700 700 700\nmap_x = x\ngeometry_order = 10", "GB of memory"},
        {"[mesh]\nelements = 2 2 2\nupper = 1e200 1 1", "the limit is"},
    };
    Mesh mesh;
    for (int i = 0; i < COUNT_OF(cases); i++)
        assert_fails(meshes_load(cases[i][0], MPI_COMM_WORLD, &mesh), DSEM_BAD_INPUT, cases[i][1]);
}

/* `labels` gets the sections of ymin and ymax. */
static DsemStatus conditions_of(const char *sections, char labels[2][16]) {
    SCOPED char *text = text_format(CHANNEL "%s", sections);
    Case *settings = NULL;
    Mesh mesh;
    const BoundarySettings *by_boundary[2];
    assert_ok(meshes_parse(text, &settings));
    assert_ok(mesh_load(settings, MPI_COMM_WORLD, &mesh));
    const DsemStatus status = mesh_conditions(settings, &mesh, by_boundary);
    for (int b = 0; status == DSEM_OK && b < 2; b++)
        memcpy(labels[b], by_boundary[b]->header.label, strlen(by_boundary[b]->header.label) + 1);
    mesh_destroy(&mesh);
    case_destroy(settings);
    return status;
}

static void conditions_go_by_name_then_default(void **state) {
    (void)state;
    char labels[2][16];
    assert_ok(conditions_of("[boundary.default]\n" WALL "[boundary.YMax]\n" WALL, labels));
    assert_string_equal(labels[0], "default");
    assert_string_equal(labels[1], "YMax");
    assert_fails(conditions_of("[boundary.ymin]\n" WALL, labels), DSEM_BAD_INPUT, "`ymax` (12 faces) has no");
    assert_fails(conditions_of("[boundary.ymx]\n" WALL, labels), DSEM_BAD_INPUT, "nearest is `ymax`");
    assert_fails(conditions_of("[boundary.xmin]\n" WALL, labels), DSEM_BAD_INPUT, "periodic pair");
}

UNIT_TESTS(cmocka_unit_test(channel_has_the_published_lines_and_exact_rectangles),
           cmocka_unit_test(stretchings_place_their_lines),
           cmocka_unit_test(every_small_box_is_the_same_on_any_rank_count),
           cmocka_unit_test(fingerprint_ignores_rounding_but_not_shape_or_links),
           cmocka_unit_test(curve_steps_from_neighbour_to_neighbour),
           cmocka_unit_test(more_ranks_than_elements_are_refused), cmocka_unit_test(bad_boxes_are_refused),
           cmocka_unit_test(conditions_go_by_name_then_default))
