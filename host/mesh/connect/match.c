/* Each face and mark sends a record to the rank that its vertices hash to, which answers with a result. */
#include "host/mesh/connect/connect.h"

#include <inttypes.h>
#include <string.h>

#include "host/base/memory.h"

/* Large meshes go in several passes, each with a share of the keys, to save memory. */
enum { ELEMENTS_PER_PASS = 1 << 15, MAX_PASSES = 8, CARD_OF_MARK = -1 };

typedef struct {
    uint64_t key;
    GlobalIndex face; /* global, or CARD_OF_MARK */
    GlobalIndex tag;
    GlobalIndex vertices[FACE_CORNERS];
    uint64_t shape; /* a hash of the nodes */
    int32_t boundary, surface;
    bool judged;
} FaceRecord;

typedef enum { FAULT_NONE, FAULT_CROWDED, FAULT_TWISTED, FAULT_OVERLAP } Fault;

typedef struct {
    GlobalIndex face, other_face, other_tag;
    int32_t boundary, surface;
    uint8_t orientation, fault;
    bool unequal;
} MatchResult;

/* All records with the same vertices. */
typedef struct {
    const FaceRecord *faces[2];
    int face_count;
    const FaceRecord *mark;
} Meeting;

static uint64_t key_of_vertices(const GlobalIndex vertices[FACE_CORNERS]) {
    uint64_t key = 0;
    for (int i = 0; i < FACE_CORNERS; i++)
        key += random_mix((uint64_t)vertices[i] + 1);
    return key;
}

static uint64_t shape_of_face(const Mesh *mesh, LocalIndex face) {
    double nodes[MAX_FACE_NODES][3];
    mesh_face_nodes(mesh, face, *nodes);
    uint64_t shape = 0;
    for (int i = 0; i < (mesh->geometry_order + 1) * (mesh->geometry_order + 1); i++)
        shape += hash_point(nodes[i]);
    return shape;
}

/* NULL if the vertices belong to another pass. */
static FaceRecord *new_record(AllToAll *outgoing, const GlobalIndex vertices[FACE_CORNERS], int pass,
                              int passes) {
    const uint64_t key = key_of_vertices(vertices);
    if ((uint32_t)key % (uint32_t)passes != (uint32_t)pass)
        return NULL;
    FaceRecord *record = all_to_all_add_by_key(outgoing, key);
    memcpy(record->vertices, vertices, sizeof record->vertices);
    return record;
}

static Records send_cards(const Draft *draft, int pass, int passes) {
    const Mesh *mesh = &draft->mesh;
    AllToAll outgoing = all_to_all_create(mesh->comm, sizeof(FaceRecord));
    int corner_at[SIDES][FACE_CORNERS];
    for (int i = 0; i < SIDES * FACE_CORNERS; i++)
        corner_at[i / FACE_CORNERS][i % FACE_CORNERS] =
            hexahedron_side_node(1, i / FACE_CORNERS, i % FACE_CORNERS);
    for (LocalIndex face = 0; face < SIDES * mesh->count; face++) {
        const DraftElement *element = &draft->elements[face / SIDES];
        GlobalIndex vertices[FACE_CORNERS];
        for (int i = 0; i < FACE_CORNERS; i++)
            vertices[i] = element->vertices[corner_at[face % SIDES][i]];
        FaceRecord *record = new_record(&outgoing, vertices, pass, passes);
        if (!record)
            continue;
        record->face = SIDES * mesh->first + face;
        record->tag = element->tag;
        record->shape = shape_of_face(mesh, face);
        record->boundary = draft_label(draft, face)->boundary;
    }
    for (size_t i = 0; i < draft->marks.count; i++) {
        const FaceMark *mark = records_at(&draft->marks, i);
        FaceRecord *record = new_record(&outgoing, mark->vertices, pass, passes);
        if (!record)
            continue;
        record->face = CARD_OF_MARK;
        record->tag = mark->tag;
        record->boundary = mark->boundary;
        record->surface = mark->surface;
    }
    return all_to_all_exchange(&outgoing);
}

static bool has_vertices_of(const FaceRecord *record, const FaceRecord *other) {
    int found = 0;
    int covered = 0;
    for (int i = 0; i < FACE_CORNERS; i++)
        for (int j = 0; j < FACE_CORNERS; j++)
            if (record->vertices[i] == other->vertices[j]) {
                found |= 1 << i;
                covered |= 1 << j;
            }
    return (found & covered) == (1 << FACE_CORNERS) - 1;
}

/* A face in several groups takes one that the case mentions, and of equals the one with the lowest number. */
static bool is_better_mark(const Draft *draft, const FaceRecord *mark, const FaceRecord *rival) {
    if (mark->boundary == rival->boundary)
        return mark->surface < rival->surface;
    if (mark->boundary == NO_BOUNDARY || rival->boundary == NO_BOUNDARY)
        return rival->boundary == NO_BOUNDARY;
    const bool mentioned = draft->mentions[mark->boundary] != UNMENTIONED;
    if (mentioned != (draft->mentions[rival->boundary] != UNMENTIONED))
        return mentioned;
    return draft->mesh.boundaries[mark->boundary].number < draft->mesh.boundaries[rival->boundary].number;
}

static Meeting gather(const Draft *draft, const KeyIndex *index, FaceRecord *first) {
    Meeting meeting = {0};
    for (FaceRecord *record = first; record; record = key_index_next(index, record)) {
        if (!has_vertices_of(record, first))
            continue;
        record->judged = true;
        if (record->face == CARD_OF_MARK && (!meeting.mark || is_better_mark(draft, record, meeting.mark)))
            meeting.mark = record;
        if (record->face != CARD_OF_MARK && meeting.face_count++ < 2)
            meeting.faces[meeting.face_count - 1] = record;
    }
    return meeting;
}

static void judge_pair(const FaceRecord *record, const FaceRecord *other, MatchResult *result) {
    result->other_face = other->face;
    result->unequal = record->shape != other->shape;
    result->fault = FAULT_TWISTED;
    for (int orientation = 0; orientation < ORIENTATIONS && result->fault == FAULT_TWISTED; orientation++) {
        bool same = true;
        for (int i = 0; same && i < FACE_CORNERS; i++)
            same = record->vertices[i] == other->vertices[face_neighbour_point(orientation, 2, i % 2, i / 2)];
        if (!same)
            continue;
        result->orientation = (uint8_t)orientation;
        result->fault =
            sides_face_each_other((int)(record->face % SIDES), (int)(other->face % SIDES), orientation)
                ? FAULT_NONE
                : FAULT_OVERLAP;
    }
}

/* A surface inside the mesh parts it only if the file labels both sides, or the case gives it a condition. */
static bool is_thin_wall(const Draft *draft, const Meeting *meeting) {
    if (meeting->mark && meeting->mark->boundary != NO_BOUNDARY)
        return draft->mentions[meeting->mark->boundary] == MENTIONED_WITH_CONDITION;
    return meeting->faces[0]->boundary != NO_BOUNDARY && meeting->faces[1]->boundary != NO_BOUNDARY;
}

static void judge(const Draft *draft, const Meeting *meeting, AllToAll *results) {
    for (int i = 0; i < 2 && meeting->faces[i]; i++) {
        const FaceRecord *record = meeting->faces[i];
        const FaceRecord *other = meeting->faces[1 - i];
        if (!other && !meeting->mark)
            continue;
        MatchResult *result = all_to_all_add_for_face(results, &draft->mesh, record->face);
        *result = (MatchResult){.face = record->face,
                                .other_face = NO_ELEMENT,
                                .other_tag = other ? other->tag : 0,
                                .boundary = meeting->mark ? meeting->mark->boundary : record->boundary,
                                .surface = meeting->mark ? meeting->mark->surface : 0};
        if (other)
            judge_pair(record, other, result);
        if (other && is_thin_wall(draft, meeting))
            result->other_face = NO_ELEMENT;
        if (meeting->face_count > 2)
            result->fault = FAULT_CROWDED;
    }
}

static DsemStatus judge_cards(const Draft *draft, const Records *records, AllToAll *results) {
    SCOPED_INDEX index = key_index_create(records);
    for (size_t i = 0; i < records->count; i++) {
        FaceRecord *record = records_at(records, i);
        if (record->judged)
            continue;
        const Meeting meeting = gather(draft, &index, record);
        if (!meeting.face_count && meeting.mark && meeting.mark->boundary != NO_BOUNDARY)
            return FAIL(
                DSEM_BAD_INPUT,
                "%s: element %" PRId64 " of the boundary `%s` is not a face of any cell. Put every volume "
                "in a Physical Volume (in 2D, every surface in a Physical Surface), and merge duplicate "
                "nodes (Coherence Mesh).",
                draft->origin, meeting.mark->tag, draft->mesh.boundaries[meeting.mark->boundary].name);
        judge(draft, &meeting, results);
    }
    return DSEM_OK;
}

static DsemStatus apply_verdicts(Draft *draft, const Records *results) {
    static const char *const faults[] = {
        [FAULT_CROWDED] =
            "and at least one more. Only two elements can share a face: remove those that repeat",
        [FAULT_TWISTED] = "but the two join its corners by different edges. Mend their node order",
        [FAULT_OVERLAP] =
            "and both lie on the same side of it, so they overlap or repeat. Untangle the mesh"};
    for (size_t i = 0; i < results->count; i++) {
        const MatchResult *result = records_at(results, i);
        const LocalIndex face = (LocalIndex)(result->face - SIDES * draft->mesh.first);
        if (result->fault != FAULT_NONE)
            return draft_reject_face(draft, face, "is shared with element %" PRId64 ", %s.",
                                     result->other_tag, faults[result->fault]);
        if (result->other_face == NO_ELEMENT) {
            draft_label(draft, face)->boundary = result->boundary;
            draft_label(draft, face)->surface = result->surface;
            continue;
        }
        draft->mesh.faces[face] = (FaceLink){result->other_face / SIDES, MESH_INTERIOR,
                                             (uint8_t)(result->other_face % SIDES), result->orientation};
        draft->unequal[face] = result->unequal;
    }
    return DSEM_OK;
}

static DsemStatus match_share(Draft *draft, int pass, int passes) {
    SCOPED_RECORDS records = send_cards(draft, pass, passes);
    AllToAll outgoing = all_to_all_create(draft->mesh.comm, sizeof(MatchResult));
    const DsemStatus judged = judge_cards(draft, &records, &outgoing);
    SCOPED_RECORDS results = all_to_all_exchange(&outgoing);
    TRY_ALL(draft->mesh.comm, judged);
    return failure_agree(draft->mesh.comm, apply_verdicts(draft, &results));
}

DsemStatus match_by_vertices(Draft *draft) {
    Mesh *mesh = &draft->mesh;
    const LocalIndex face_count = SIDES * mesh->count;
    mesh->faces = NEW(FaceLink, face_count);
    draft->shifts = NEW(int16_t, face_count);
    draft->unequal = NEW(bool, face_count);
    for (LocalIndex face = 0; face < face_count; face++)
        mesh->faces[face].element = NO_ELEMENT;

    const GlobalIndex wanted = 1 + mesh->global_count / comm_size(mesh->comm) / ELEMENTS_PER_PASS;
    const int passes = wanted < MAX_PASSES ? (int)wanted : MAX_PASSES;
    for (int pass = 0; pass < passes; pass++)
        TRY(match_share(draft, pass, passes));

    for (LocalIndex face = 0; face < face_count; face++) {
        if (!draft_face_is_open(draft, face))
            continue;
        records_append(&draft->open, &face, 1);
        if (draft_label(draft, face)->boundary == NO_BOUNDARY)
            draft_label(draft, face)->boundary = draft->unnamed;
    }
    return DSEM_OK;
}
