#include "host/mesh/connect/connect.h"

#include <string.h>

#include "host/base/memory.h"
#include "host/base/points.h"
#include "host/mesh/connect/cells.h"

typedef struct {
    uint64_t key;
    GlobalIndex face;
    double corners[FACE_CORNERS][3];
    double tolerance;
} FaceRecord;

typedef struct {
    GlobalIndex face, other_face;
    int orientation, shift;
} Union;

/* A TO face goes to the one cell of its size and centre, and a FROM face to all where its image may be. */
static void send_card(AllToAll *outgoing, const Mesh *mesh, LocalIndex face, const double *offset) {
    FaceRecord record = {.face = SIDES * mesh->first + face};
    mesh_face_corners(mesh, face, record.corners);
    const double edge = shortest_edge(FACE_CORNERS, *record.corners);
    record.tolerance = mesh_face_tolerance(mesh, face);
    for (int i = 0; offset && i < 3 * FACE_CORNERS; i++)
        record.corners[i / 3][i % 3] += offset[i % 3];
    const double doubt = offset ? record.tolerance : 0;
    Bounds around;
    points_mean(FACE_CORNERS, *record.corners, around.lower);
    for (int d = 0; d < 3; d++) {
        around.upper[d] = around.lower[d] + doubt;
        around.lower[d] -= doubt;
    }
    for (int level = cells_level(edge - 2 * doubt); level <= cells_level(edge + 2 * doubt); level++) {
        uint64_t keys[MAX_TOUCHED_CELLS];
        for (int i = cells_touched(level, around.lower, around.upper, keys); i-- > 0;) {
            record.key = keys[i];
            memcpy(all_to_all_add_by_key(outgoing, record.key), &record, sizeof record);
        }
    }
}

static Records send_cards(const Draft *draft, const uint8_t *roles, int role, const double *offset) {
    AllToAll outgoing = all_to_all_create(draft->mesh.comm, sizeof(FaceRecord));
    for (size_t i = 0; i < draft->open.count; i++)
        if ((roles[i] & role) && draft_face_is_open(draft, draft_open_face(draft, i)))
            send_card(&outgoing, &draft->mesh, draft_open_face(draft, i), offset);
    return all_to_all_exchange(&outgoing);
}

/* -1 if the faces do not fit. */
static int fitting_orientation(const FaceRecord *from, const FaceRecord *to) {
    for (int orientation = 0; orientation < ORIENTATIONS; orientation++) {
        bool fits = sides_face_each_other((int)(from->face % SIDES), (int)(to->face % SIDES), orientation);
        for (int i = 0; fits && i < FACE_CORNERS; i++)
            fits = point_distance(from->corners[i],
                                  to->corners[face_neighbour_point(orientation, 2, i % 2, i / 2)]) <=
                   from->tolerance;
        if (fits)
            return orientation;
    }
    return -1;
}

static Records find_unions(const Draft *draft, const uint8_t *roles, const double offset[3], int shift) {
    const Mesh *mesh = &draft->mesh;
    SCOPED_RECORDS seekers = send_cards(draft, roles, ROLE_FROM, offset);
    SCOPED_RECORDS targets = send_cards(draft, roles, ROLE_TO, NULL);
    SCOPED_INDEX index = key_index_create(&targets);
    AllToAll outgoing = all_to_all_create(mesh->comm, sizeof(Union));
    for (size_t i = 0; i < seekers.count; i++) {
        const FaceRecord *from = records_at(&seekers, i);
        for (const FaceRecord *to = key_index_find(&index, from->key); to; to = key_index_next(&index, to)) {
            const int orientation = from->face == to->face ? -1 : fitting_orientation(from, to);
            if (orientation < 0)
                continue;
            *(Union *)all_to_all_add_for_face(&outgoing, mesh, from->face) =
                (Union){from->face, to->face, orientation, shift};
            *(Union *)all_to_all_add_for_face(&outgoing, mesh, to->face) =
                (Union){to->face, from->face, orientation_inverse(orientation), -shift};
        }
    }
    return all_to_all_exchange(&outgoing);
}

static DsemStatus apply_unions(Draft *draft, const Records *unions, GlobalIndex *joined) {
    for (size_t i = 0; i < unions->count; i++) {
        const Union *found = records_at(unions, i);
        const LocalIndex face = (LocalIndex)(found->face - SIDES * draft->mesh.first);
        FaceLink *link = &draft->mesh.faces[face];
        if (!draft_face_is_open(draft, face) && SIDES * link->element + link->side != found->other_face)
            return draft_reject_face(
                draft, face, "fits more than one other face. Remove the elements or blocks that overlap.");
        *joined += draft_face_is_open(draft, face);
        *link = (FaceLink){found->other_face / SIDES, MESH_INTERIOR, (uint8_t)(found->other_face % SIDES),
                           (uint8_t)found->orientation};
        draft->shifts[face] = (int16_t)found->shift;
        draft->unequal[face] = true;
    }
    return DSEM_OK;
}

DsemStatus join_by_position(Draft *draft, const uint8_t *roles, const double offset[3], int shift,
                            GlobalIndex *pairs) {
    SCOPED_RECORDS unions = find_unions(draft, roles, offset, shift);
    GlobalIndex joined = 0;
    TRY_ALL(draft->mesh.comm, apply_unions(draft, &unions, &joined));
    *pairs = total_over_ranks(draft->mesh.comm, joined) / 2;
    return DSEM_OK;
}

static bool face_may_be_inner(const Draft *draft, LocalIndex face) {
    return draft_face_is_open(draft, face) &&
           (!draft->settings->mesh.file || draft_label(draft, face)->boundary == draft->unnamed);
}

DsemStatus join_coincident(Draft *draft) {
    SCOPED uint8_t *roles = NEW(uint8_t, draft->open.count);
    for (size_t i = 0; i < draft->open.count; i++)
        roles[i] = face_may_be_inner(draft, draft_open_face(draft, i)) ? ROLE_FROM | ROLE_TO : 0;
    GlobalIndex pairs = 0;
    return join_by_position(draft, roles, (double[3]){0}, 0, &pairs);
}
