#include "host/base/memory.h"
#include "host/mesh/geometry/columns.h"
#include "host/mesh/geometry/layers.h"
#include "host/mesh/hexahedron.h"
#include "tests/support/meshes.h"
#include "tests/support/unit.h"

static void each_element_gets_the_sum_of_its_column(void **state) {
    (void)state;
    const int counts[3] = {3, 2, 5};
    Mesh mesh;
    assert_ok(meshes_load("[mesh]\nelements = 3 2 5\nupper = 3 2 5\n", MPI_COMM_WORLD, &mesh));
    for (int axis = 0; axis < 3; axis++) {
        assert_ok(columns_check(&mesh, axis));
        SCOPED double *corners = NEW(double, 3 * mesh.count);
        for (int i = 0; i < 3 * mesh.count; i++)
            corners[i] = mesh_element_nodes(&mesh, i / 3)[i % 3];
        columns_sum(&mesh, axis, 3, corners);
        for (int i = 0; i < 3 * mesh.count; i++) {
            const double mean =
                i % 3 == axis ? (counts[axis] - 1) / 2.0 : mesh_element_nodes(&mesh, i / 3)[i % 3];
            assert_near(corners[i], counts[axis] * mean, 1e-12);
        }
    }
    mesh_destroy(&mesh);
}

static void a_step_has_layers_but_columns_only_along_its_span(void **state) {
    (void)state;
    Mesh mesh;
    assert_ok(meshes_load("[block.before]\nelements = 2 2 2\nlower = 0 1 0\nupper = 1 2 1\n"
                          "[block.after]\nelements = 2 4 2\nlower = 1 0 0\nupper = 2 2 1\n",
                          MPI_COMM_WORLD, &mesh));
    assert_ok(columns_check(&mesh, 2));
    assert_fails(columns_check(&mesh, 1), DSEM_BAD_INPUT, "spans the mesh along y");
    Basis basis;
    Layers layers;
    basis_create(3, FLUX_POINTS_CHEBYSHEV, &basis);
    assert_ok(layers_find(&mesh, &basis, 1, &layers));
    assert_int_equal(layers.count, 4);
    for (LocalIndex element = 0; element < mesh.count; element++)
        assert_near(layers.layer_of[element], 2 * mesh_element_nodes(&mesh, element)[1], 1e-12);
    layers_destroy(&layers);
    mesh_destroy(&mesh);
}

static void leaning_elements_are_refused(void **state) {
    (void)state;
    Mesh mesh;
    assert_ok(meshes_load("[mesh]\nelements = 2 2 2\nmap_x = x + z/5\n", MPI_COMM_WORLD, &mesh));
    assert_fails(columns_check(&mesh, 2), DSEM_BAD_INPUT, "does not run straight along z");
    mesh_destroy(&mesh);
}

UNIT_TESTS(cmocka_unit_test(each_element_gets_the_sum_of_its_column),
           cmocka_unit_test(a_step_has_layers_but_columns_only_along_its_span),
           cmocka_unit_test(leaning_elements_are_refused))
