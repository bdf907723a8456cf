/* Every open face waits in the cells of its own size, and sends its middle to the cells of that size and of
 * each larger one. A middle that lies on a face turned towards it shows a contact. */
#include "host/mesh/connect/connect.h"

#include <inttypes.h>
#include <string.h>

#include "host/base/points.h"
#include "host/mesh/connect/cells.h"
#include "host/mesh/distance/patch.h"

/* Valid coordinates keep every face's level within these. */
enum { LOWEST_LEVEL = -64, LEVELS = 128 };

typedef struct {
    uint64_t key;
    GlobalIndex tag;
    int side, boundary;
    double middle[3], outward[3];
    double tolerance;
} Probe;

typedef struct {
    Probe probe;
    Bounds bounds;
    double controls[];
} Sheet;

static void outward_normal(const PatchPoint *point, int side, double outward[3]) {
    point_cross(point->slope[0], point->slope[1], outward);
    const double scale = hexahedron_side_sense(side) / point_norm(outward);
    for (int d = 0; d < 3; d++)
        outward[d] *= scale;
}

static Records open_sheets(const Draft *draft) {
    const Mesh *mesh = &draft->mesh;
    const PatchBasis basis = patch_basis(mesh->geometry_order);
    const size_t point_count = (size_t)patch_point_count(basis.order);
    Records sheets = {.size = sizeof(Sheet) + 3 * sizeof(double) * point_count};
    for (size_t i = 0; i < draft->open.count; i++) {
        const LocalIndex face = draft_open_face(draft, i);
        double corners[FACE_CORNERS][3];
        mesh_face_corners(mesh, face, corners);
        const bool outermost = basis.order == 1 && bounding_planes_of(mesh->lower, mesh->upper, *corners);
        if (!draft_face_is_open(draft, face) || outermost)
            continue;
        Sheet *sheet = records_add(&sheets);
        patch_of_face(&basis, mesh, face, sheet->controls);
        const PatchPoint middle = patch_evaluate(basis.order, sheet->controls, (double[]){0.5, 0.5});
        sheet->probe = (Probe){.tag = draft->elements[face / SIDES].tag,
                               .side = face % SIDES,
                               .boundary = draft_label(draft, face)->boundary,
                               .middle = {POINT_VALUES(middle.position)},
                               .tolerance = 2 * mesh_face_tolerance(mesh, face)};
        outward_normal(&middle, face % SIDES, sheet->probe.outward);
        sheet->bounds = bounds_of(point_count, sheet->controls);
        for (int d = 0; d < 3; d++) {
            sheet->bounds.lower[d] -= sheet->probe.tolerance;
            sheet->bounds.upper[d] += sheet->probe.tolerance;
        }
    }
    return sheets;
}

static int level_index(const Sheet *sheet) {
    const int index = cells_level(bounds_diagonal(&sheet->bounds)) - LOWEST_LEVEL;
    return index < LEVELS ? index : LEVELS - 1;
}

static Records send_sheets(MPI_Comm comm, const Records *sheets, int used[LEVELS]) {
    AllToAll outgoing = all_to_all_create(comm, sheets->size);
    for (size_t i = 0; i < sheets->count; i++) {
        Sheet *sheet = records_at(sheets, i);
        const int level = level_index(sheet);
        uint64_t keys[MAX_TOUCHED_CELLS];
        used[level] = true;
        for (int k = cells_touched(LOWEST_LEVEL + level, sheet->bounds.lower, sheet->bounds.upper, keys);
             k-- > 0;) {
            sheet->probe.key = keys[k];
            memcpy(all_to_all_add_by_key(&outgoing, keys[k]), sheet, sheets->size);
        }
    }
    MPI_Allreduce(MPI_IN_PLACE, used, LEVELS, MPI_INT, MPI_MAX, comm);
    return all_to_all_exchange(&outgoing);
}

static Records send_probes(MPI_Comm comm, const Records *sheets, const int used[LEVELS]) {
    AllToAll outgoing = all_to_all_create(comm, sizeof(Probe));
    for (size_t i = 0; i < sheets->count; i++) {
        Sheet *sheet = records_at(sheets, i);
        for (int level = level_index(sheet); level < LEVELS; level++) {
            if (!used[level])
                continue;
            sheet->probe.key = cells_key(LOWEST_LEVEL + level, sheet->probe.middle);
            *(Probe *)all_to_all_add_by_key(&outgoing, sheet->probe.key) = sheet->probe;
        }
    }
    return all_to_all_exchange(&outgoing);
}

static bool touches(int order, const Probe *probe, const Sheet *sheet) {
    for (int d = 0; d < 3; d++)
        if (probe->middle[d] < sheet->bounds.lower[d] || probe->middle[d] > sheet->bounds.upper[d])
            return false;
    PatchPoint nearest;
    double outward[3];
    if (point_dot(probe->outward, sheet->probe.outward) >= 0 ||
        patch_nearest(order, sheet->controls, probe->middle, &nearest) > probe->tolerance)
        return false;
    outward_normal(&nearest, sheet->probe.side, outward);
    return point_dot(probe->outward, outward) < -0.99;
}

/* In a file, the two sides of a thin wall: labelled and alike, or both given a condition by the case. */
static bool is_meant(const Draft *draft, const Probe *first, const Probe *second) {
    if (!draft->settings->mesh.file || first->boundary == draft->unnamed ||
        second->boundary == draft->unnamed)
        return false;
    return point_distance(first->middle, second->middle) <= first->tolerance ||
           (draft->mentions[first->boundary] == MENTIONED_WITH_CONDITION &&
            draft->mentions[second->boundary] == MENTIONED_WITH_CONDITION);
}

static DsemStatus find_contact(const Draft *draft, const Records *probes, const Records *sheets) {
    SCOPED_INDEX index = key_index_create(sheets);
    for (size_t i = 0; i < probes->count; i++) {
        const Probe *probe = records_at(probes, i);
        for (const Sheet *sheet = key_index_find(&index, probe->key); sheet;
             sheet = key_index_next(&index, sheet))
            if (touches(draft->mesh.geometry_order, probe, sheet) && !is_meant(draft, probe, &sheet->probe))
                return FAIL(
                    DSEM_BAD_INPUT,
                    "%s: elements %" PRId64 " and %" PRId64 " touch at " POINT_FORMAT " but share no whole "
                    "face. Hanging (non-conforming) faces are not supported: %s.",
                    draft->origin, probe->tag, sheet->probe.tag, POINT_VALUES(probe->middle),
                    draft->settings->mesh.file
                        ? "remesh so that neighbours meet face to face"
                        : "give blocks that touch the same elements and stretching along their common side");
    }
    return DSEM_OK;
}

DsemStatus hanging_check(const Draft *draft) {
    MPI_Comm comm = draft->mesh.comm;
    int used[LEVELS] = {0};
    SCOPED_RECORDS own = open_sheets(draft);
    SCOPED_RECORDS sheets = send_sheets(comm, &own, used);
    SCOPED_RECORDS probes = send_probes(comm, &own, used);
    return failure_agree(comm, find_contact(draft, &probes, &sheets));
}
