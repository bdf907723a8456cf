/* A libFuzzer target: any bytes, taken as a mesh file, give a conforming mesh or a refusal. Bytes that start
 * with an H are no file, but the numbers in the tables of a HOPR file, since HDF5's own format is not ours.
 */
#include <string.h>

#include "host/base/memory.h"
#include "host/mesh/distance/wall_distance.h"
#include "host/mesh/geometry/quality.h"
#include "host/mesh/load.h"
#include "tests/fuzz/fuzzing.h"
#include "tests/fuzz/hopr_from_bytes.h"

static char *path;

int LLVMFuzzerInitialize(int *argc, char ***argv) {
    path = text_format("%s/mutant.mesh", fuzz_start(argc, argv));
    return 0;
}

static void check_links(const Mesh *mesh) {
    for (LocalIndex face = 0; face < SIDES * mesh->count; face++) {
        const FaceLink *link = &mesh->faces[face];
        REQUIRE(link->boundary >= MESH_INTERIOR && link->boundary < mesh->boundary_count);
        if (link->boundary != MESH_INTERIOR)
            continue;
        const FaceLink *back = &mesh->faces[SIDES * link->element + link->side];
        REQUIRE(back->boundary == MESH_INTERIOR && SIDES * back->element + back->side == face);
    }
}

static void use(const Mesh *mesh) {
    check_links(mesh);
    REQUIRE(mesh_quality(mesh).volume > 0);
    SCOPED bool *is_wall = NEW(bool, mesh->boundary_count + 1);
    is_wall[0] = true;
    double distance = 0;
    wall_distance(mesh, is_wall, 1, mesh->upper, &distance);
    REQUIRE(distance >= 0);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    if (size >= 4 && !memcmp(data, "\x89HDF", 4))
        return 0;
    if (size && data[0] == 'H')
        REQUIRE(hopr_from_bytes(path, data + 1, size - 1));
    else
        fuzz_write(path, data, size);
    Case settings = {.path = path, .mesh = mesh_settings_of_file(path)};
    settings.mesh.align = size % 2;
    settings.mesh.layers = 1 + (int)(size / 2 % 2);
    Mesh mesh;
    const DsemStatus status = mesh_load(&settings, MPI_COMM_SELF, &mesh);
    REQUIRE(status == DSEM_OK || (status == DSEM_BAD_INPUT && strstr(failure_message(), path)));
    if (status == DSEM_OK)
        use(&mesh);
    mesh_destroy(&mesh);
    return 0;
}
