/* Every element has its own copy of each node. A copy on a doubtful face tells the copies across its faces
 * where it is; they tell theirs in turn; and all end at the position of the copy with the lowest number. */
#include "host/mesh/connect/connect.h"

#include <float.h>

#include "host/base/memory.h"
#include "host/base/points.h"
#include "host/mesh/validity.h"

typedef struct {
    GlobalIndex face;   /* global: the receiver's */
    GlobalIndex leader; /* the copy whose position this is */
    double position[3]; /* on the sender's side */
    int point;
} Notice;

typedef struct {
    GlobalIndex *leaders; /* [count][nodes]: 0 until the copy takes part */
    bool *has_news;       /* [count][nodes] */
    bool *has_any_news;   /* [count] */
    bool *moved;          /* [count] */
} Copies;

static size_t copy_at(const Mesh *mesh, LocalIndex face, int point) {
    return (size_t)(face / SIDES) * hexahedron_node_count(mesh->geometry_order) +
           hexahedron_side_node(mesh->geometry_order, face % SIDES, point);
}

static void wake(const Mesh *mesh, Copies *copies, LocalIndex face, size_t copy) {
    if (copies->leaders[copy])
        return;
    copies->leaders[copy] = 1 + mesh->first * hexahedron_node_count(mesh->geometry_order) + (GlobalIndex)copy;
    copies->has_news[copy] = copies->has_any_news[face / SIDES] = true;
}

static void tell_across(const Mesh *mesh, const Copies *copies, LocalIndex face, AllToAll *outgoing) {
    const FaceLink *link = &mesh->faces[face];
    const int n = mesh->geometry_order + 1;
    for (int point = 0; link->element != NO_ELEMENT && point < n * n; point++) {
        const size_t copy = copy_at(mesh, face, point);
        if (!copies->has_news[copy])
            continue;
        const GlobalIndex across = SIDES * link->element + link->side;
        *(Notice *)all_to_all_add_for_face(outgoing, mesh, across) =
            (Notice){across,
                     copies->leaders[copy],
                     {POINT_VALUES(mesh->nodes + 3 * copy)},
                     face_neighbour_point(link->orientation, n, point % n, point / n)};
    }
}

/* Notices arrive in the order of the global faces that sent them, whatever the rank count. */
static Records send_news(const Mesh *mesh, Copies *copies) {
    const int node_count = hexahedron_node_count(mesh->geometry_order);
    AllToAll outgoing = all_to_all_create(mesh->comm, sizeof(Notice));
    for (LocalIndex element = 0; element < mesh->count; element++) {
        if (!copies->has_any_news[element])
            continue;
        for (int side = 0; side < SIDES; side++)
            tell_across(mesh, copies, SIDES * element + side, &outgoing);
        for (int node = 0; node < node_count; node++)
            copies->has_news[(size_t)element * node_count + node] = false;
        copies->has_any_news[element] = false;
    }
    return all_to_all_exchange(&outgoing);
}

static DsemStatus follow(Draft *draft, Copies *copies, LocalIndex face, double *node, const Notice *notice) {
    const int shift = draft->shifts[face];
    double target[3];
    bool differs = false;
    for (int d = 0; d < 3; d++) {
        const double offset = shift ? draft->mesh.periods[abs(shift) - 1].offset[d] : 0;
        target[d] = notice->position[d] - (shift > 0 ? offset : -offset);
        /* A last bit is left alone: it does no harm, and keeps a box's elements exactly rectangular. */
        if (fabs(target[d] - node[d]) <= DBL_EPSILON * (fabs(node[d]) + fabs(offset)))
            target[d] = node[d];
        differs |= target[d] != node[d];
    }
    if (!differs)
        return DSEM_OK;
    const double gap = point_distance(target, node);
    if (gap > 4 * mesh_face_tolerance(&draft->mesh, face))
        return draft_reject_face(draft, face,
                                 "is curved differently from its %s: the node at " POINT_FORMAT
                                 " is %.3g away from its twin. Give both sides the same nodes.",
                                 shift ? "periodic partner" : "other side", POINT_VALUES(node), gap);
    for (int d = 0; d < 3; d++)
        node[d] = target[d];
    copies->moved[face / SIDES] = true;
    return DSEM_OK;
}

static DsemStatus read_news(Draft *draft, Copies *copies, const Records *notices) {
    const Mesh *mesh = &draft->mesh;
    for (size_t i = 0; i < notices->count; i++) {
        const Notice *notice = records_at(notices, i);
        const LocalIndex face = (LocalIndex)(notice->face - SIDES * mesh->first);
        const size_t copy = copy_at(mesh, face, notice->point);
        wake(mesh, copies, face, copy);
        if (notice->leader >= copies->leaders[copy])
            continue;
        copies->leaders[copy] = notice->leader;
        copies->has_news[copy] = copies->has_any_news[face / SIDES] = true;
        TRY(follow(draft, copies, face, mesh->nodes + 3 * copy, notice));
    }
    return DSEM_OK;
}

DsemStatus stitch_faces(Draft *draft) {
    const Mesh *mesh = &draft->mesh;
    const int n = mesh->geometry_order + 1;
    const size_t copy_count = (size_t)mesh->count * hexahedron_node_count(mesh->geometry_order);
    SCOPED GlobalIndex *leaders = NEW(GlobalIndex, copy_count);
    SCOPED bool *has_news = NEW(bool, copy_count);
    SCOPED bool *has_any_news = NEW(bool, mesh->count);
    SCOPED bool *moved = NEW(bool, mesh->count);
    Copies copies = {leaders, has_news, has_any_news, moved};
    for (LocalIndex face = 0; face < SIDES * mesh->count; face++)
        for (int point = 0; draft->unequal[face] && point < n * n; point++)
            wake(mesh, &copies, face, copy_at(mesh, face, point));
    for (;;) {
        SCOPED_RECORDS notices = send_news(mesh, &copies);
        if (!total_over_ranks(mesh->comm, (GlobalIndex)notices.count))
            return validity_check_moved(draft, moved);
        TRY_ALL(mesh->comm, read_news(draft, &copies, &notices));
    }
}
