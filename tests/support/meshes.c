#include "tests/support/meshes.h"

#include "host/base/memory.h"
#include "host/base/points.h"
#include "host/mesh/hexahedron.h"
#include "host/mesh/partition/halo.h"
#include "host/run/all_keys.h"
#include "tests/support/unit.h"

DsemStatus meshes_parse(const char *text, Case **settings) {
    SCOPED char *whole =
        text_format("%s\n[gas]\nreynolds = 100\nmach = 0.3\n[scheme]\norder = 3\n[time]\nsteps = 1\n", text);
    return case_parse(all_key_tables(), "case.ini", whole, 0, NULL, settings);
}

DsemStatus meshes_load(const char *text, MPI_Comm comm, Mesh *mesh) {
    Case *settings = NULL;
    TRY(meshes_parse(text, &settings));
    const DsemStatus status = mesh_load_to_inspect(settings, comm, mesh);
    case_destroy(settings);
    return status;
}

typedef struct {
    FaceLink link;
    double nodes[MAX_FACE_NODES][3];
} FaceRecord;

static double gap_but_for_periods(const Mesh *mesh, const double own[3], const double across[3]) {
    const double apart[3] = {across[0] - own[0], across[1] - own[1], across[2] - own[2]};
    const double back[3] = {-apart[0], -apart[1], -apart[2]};
    double gap = point_norm(apart);
    for (int p = 0; p < mesh->period_count; p++)
        gap = fmin(gap, fmin(point_distance(apart, mesh->periods[p].offset),
                             point_distance(back, mesh->periods[p].offset)));
    return gap;
}

void meshes_assert_conforming(const Mesh *mesh, double tolerance) {
    const int n = mesh->geometry_order + 1;
    SCOPED FaceRecord *own = NEW(FaceRecord, SIDES * mesh->count);
    SCOPED FaceRecord *across = NEW(FaceRecord, SIDES * mesh->count);
    for (LocalIndex face = 0; face < SIDES * mesh->count; face++) {
        own[face].link = mesh->faces[face];
        mesh_face_nodes(mesh, face, *own[face].nodes);
    }
    Halo halo;
    halo_create(mesh, &halo);
    halo_swap_records(mesh, &halo, sizeof(FaceRecord), own, across);
    halo_destroy(&halo);
    for (LocalIndex face = 0; face < SIDES * mesh->count; face++) {
        if (mesh->faces[face].boundary != MESH_INTERIOR) {
            assert_in_range(mesh->faces[face].boundary, 0, mesh->boundary_count - 1);
            continue;
        }
        assert_int_equal(SIDES * across[face].link.element + across[face].link.side,
                         SIDES * mesh->first + face);
        for (int point = 0; point < n * n; point++) {
            const int twin = face_neighbour_point(mesh->faces[face].orientation, n, point % n, point / n);
            assert_near(gap_but_for_periods(mesh, own[face].nodes[point], across[face].nodes[twin]), 0,
                        tolerance);
        }
    }
}
