#include <inttypes.h>
#include <string.h>

#include "host/base/memory.h"
#include "host/base/points.h"
#include "host/mesh/boundary_names.h"
#include "host/mesh/connect/connect.h"

/* With ROLE_FROM or ROLE_TO: it is bad input if the face finds no partner. */
enum { ROLE_REQUIRED = 4 };

/* The open faces with one role. */
typedef struct {
    GlobalIndex count;
    Bounds bounds;
    int boundary; /* the first that any of them belongs to */
} FaceSet;

static FaceSet faces_with_role(const Draft *draft, const uint8_t *roles, int role) {
    FaceSet set = {.bounds = BOUNDS_EMPTY, .boundary = draft->unnamed};
    for (size_t i = 0; i < draft->open.count; i++) {
        const LocalIndex face = draft_open_face(draft, i);
        if ((roles[i] & role) != role || !draft_face_is_open(draft, face))
            continue;
        double corners[FACE_CORNERS][3];
        mesh_face_corners(&draft->mesh, face, corners);
        bounds_include(&set.bounds, FACE_CORNERS, *corners);
        set.count++;
        if (draft_label(draft, face)->boundary < set.boundary)
            set.boundary = draft_label(draft, face)->boundary;
    }
    set.count = total_over_ranks(draft->mesh.comm, set.count);
    set.boundary = (int)-largest_over_ranks(draft->mesh.comm, -set.boundary);
    bounds_merge_ranks(&set.bounds, draft->mesh.comm);
    return set;
}

static bool period_exists(const Mesh *mesh, const double offset[3]) {
    for (int p = 0; p < mesh->period_count; p++)
        if (offsets_alike(mesh->periods[p].offset, offset))
            return true;
    return false;
}

/* Pairs that border each other must shift their common nodes by the very same amount. */
static void remove_noise(const Mesh *mesh, double offset[3]) {
    const double noise =
        fmax(OFFSET_NOISE * point_norm(offset), 1e-12 * point_distance(mesh->lower, mesh->upper));
    for (int d = 0; d < 3; d++)
        offset[d] = fabs(offset[d]) <= noise ? 0 : offset[d];
    for (int p = 0; p < mesh->period_count; p++) {
        const int sign = offsets_alike(mesh->periods[p].offset, offset);
        for (int d = 0; sign && d < 3; d++)
            offset[d] = sign * mesh->periods[p].offset[d] + 0.0;
    }
}

static DsemStatus require_partners(const Draft *draft, const uint8_t *roles, const MeshPeriod *period,
                                   const char *cause) {
    for (size_t i = 0; i < draft->open.count; i++)
        if ((roles[i] & ROLE_REQUIRED) && draft_face_is_open(draft, draft_open_face(draft, i)))
            return draft_reject_face(
                draft, draft_open_face(draft, i),
                "has no periodic partner: %s joins `%s` to `%s` by the offset " POINT_FORMAT ", and %" PRId64
                " faces match. Mesh both sides alike (in Gmsh: Periodic Surface). They must be translates of "
                "each other; periodicity by rotation is not supported.",
                cause, period->from, period->to, POINT_VALUES(period->offset), period->face_count);
    return DSEM_OK;
}

static void record_period(Mesh *mesh, const MeshPeriod *period) {
    mesh->periods = memory_resize(mesh->periods, (size_t)mesh->period_count + 1, sizeof *period);
    MeshPeriod *kept = &mesh->periods[mesh->period_count++];
    *kept = *period;
    kept->from = text_format("%s", period->from);
    kept->to = text_format("%s", period->to);
    for (int d = 0; d < 3; d++)
        if (period->offset[(d + 1) % 3] == 0 && period->offset[(d + 2) % 3] == 0)
            mesh->periodic_axes |= 1 << d;
}

/* Joins two sets of open faces by one translation. Finds the offset if it is NULL, from the required faces.
 * `cause` says in messages what asked for the pair. Does nothing if no face with a role is still open. */
static DsemStatus period_join(Draft *draft, const uint8_t *roles, const double *offset, const char *cause) {
    Mesh *mesh = &draft->mesh;
    const FaceSet from = faces_with_role(draft, roles, ROLE_FROM | ROLE_REQUIRED);
    const FaceSet to = faces_with_role(draft, roles, ROLE_TO | ROLE_REQUIRED);
    MeshPeriod period = {mesh->boundaries[from.boundary].name, mesh->boundaries[to.boundary].name, {0}, 0};
    if (!offset && from.count != to.count)
        return FAIL(DSEM_BAD_INPUT,
                    "%s: %s joins %" PRId64 " faces of `%s` to %" PRId64
                    " faces of `%s`, so some periodic faces "
                    "have no partner. Mesh both sides alike (in Gmsh: Periodic Surface).",
                    draft->origin, cause, from.count, period.from, to.count, period.to);
    if (!offset && !from.count)
        return DSEM_OK;
    if (mesh->period_count == MESH_MAX_PERIODS)
        return FAIL(DSEM_BAD_INPUT, "%s: a mesh can have at most %d periodic pairs.", draft->origin,
                    MESH_MAX_PERIODS);
    for (int d = 0; d < 3; d++)
        period.offset[d] = offset ? offset[d] : to.bounds.lower[d] - from.bounds.lower[d];
    remove_noise(mesh, period.offset);

    /* With no offset the mesh closes on itself, as a ring does, and is not periodic in space. */
    const int shift = point_norm(period.offset) > 0 ? mesh->period_count + 1 : 0;
    TRY(join_by_position(draft, roles, period.offset, shift, &period.face_count));
    TRY_ALL(mesh->comm, require_partners(draft, roles, &period, cause));
    if (shift && period.face_count)
        record_period(mesh, &period);
    return DSEM_OK;
}

static DsemStatus check_partners(const Draft *draft, const BoundarySettings *section, const bool *from,
                                 const bool *to) {
    for (int b = 0; b < draft->mesh.boundary_count; b++) {
        if (from[b] && to[b])
            return key_reject(&section->header, "partner",
                              "a boundary cannot be its own partner. Give the two sides different names, or "
                              "use `periodic` in [mesh].");
        if ((from[b] || to[b]) && draft->mentions[b] == MENTIONED_WITH_CONDITION)
            return key_reject(&section->header, "partner",
                              "`%s` has a section of another type too. Remove one of the two.",
                              draft->mesh.boundaries[b].name);
    }
    return DSEM_OK;
}

static DsemStatus join_partners(Draft *draft, const BoundarySettings *section) {
    const SectionHeader *header = &section->header;
    if (is_default_section(section))
        return key_reject(header, "type",
                          "the default cannot be periodic. Name each pair in its own section.");
    Mesh named = draft->mesh;
    named.boundary_count = draft->unnamed;
    SCOPED bool *from = NEW(bool, draft->mesh.boundary_count);
    SCOPED bool *to = NEW(bool, draft->mesh.boundary_count);
    TRY(boundaries_require(&named, header, NULL, header->label, from));
    TRY(boundaries_require(&named, header, "partner", section->partner, to));
    TRY(check_partners(draft, section, from, to));
    SCOPED uint8_t *roles = NEW(uint8_t, draft->open.count);
    for (size_t i = 0; i < draft->open.count; i++) {
        const int boundary = draft_label(draft, draft_open_face(draft, i))->boundary;
        if (from[boundary] || to[boundary])
            roles[i] = ROLE_REQUIRED | (from[boundary] ? ROLE_FROM : ROLE_TO);
    }
    SCOPED char *cause = text_format("[boundary.%s] with `partner = %s`", header->label, section->partner);
    return period_join(draft, roles, NULL, cause);
}

/* One end of a link, to be found by its surface. */
typedef struct {
    uint64_t surface;
    size_t link;
    int role;
} LinkEnd;

/* Ordered so that the greatest over faces and ranks decides. */
typedef enum { LINK_WITHOUT_FACES, LINK_WITH_FACES, LINK_SETTLED } LinkState;

/* A condition that the case gives to either surface overrides the file's link. */
static int *gather_links(const Draft *draft, const KeyIndex *ends, bool *has_bare_faces) {
    int *states = NEW(int, draft->links.count);
    bool bare = false;
    for (size_t i = 0; i < draft->open.count; i++) {
        const SideLabel *label = draft_label(draft, draft_open_face(draft, i));
        const bool open = draft_face_is_open(draft, draft_open_face(draft, i));
        const bool overridden = draft->mentions[label->boundary] == MENTIONED_WITH_CONDITION;
        const int state = !open || overridden ? LINK_SETTLED : LINK_WITH_FACES;
        bare |= open && !label->surface && label->boundary == draft->unnamed;
        for (const LinkEnd *end = key_index_find(ends, (uint64_t)label->surface); label->surface && end;
             end = key_index_next(ends, end))
            states[end->link] = state > states[end->link] ? state : states[end->link];
    }
    MPI_Allreduce(MPI_IN_PLACE, states, (int)draft->links.count, MPI_INT, MPI_MAX, draft->mesh.comm);
    *has_bare_faces = largest_over_ranks(draft->mesh.comm, bare);
    return states;
}

/* Joins a link together with all later ones of the same offset. Gmsh saves no faces of a surface that is in
 * no physical group, so for such a link any face without a label may take part. */
static DsemStatus join_link_group(Draft *draft, const KeyIndex *ends, int *states, size_t first) {
    const SurfaceLink *links = draft->links.data;
    SCOPED int *signs = NEW(int, draft->links.count);
    bool takes_bare_faces = false;
    for (size_t l = first; l < draft->links.count; l++) {
        const bool comparable = links[first].has_offset && links[l].has_offset && !links[l].rotates;
        if (states[l] != LINK_SETTLED)
            signs[l] = comparable ? offsets_alike(links[first].offset, links[l].offset) : l == first;
        takes_bare_faces |= signs[l] && states[l] == LINK_WITHOUT_FACES;
        states[l] = signs[l] ? LINK_SETTLED : states[l];
    }
    SCOPED uint8_t *roles = NEW(uint8_t, draft->open.count);
    for (size_t i = 0; i < draft->open.count; i++) {
        const SideLabel *label = draft_label(draft, draft_open_face(draft, i));
        if (!label->surface && label->boundary == draft->unnamed && takes_bare_faces)
            roles[i] = ROLE_FROM | ROLE_TO;
        for (const LinkEnd *end = key_index_find(ends, (uint64_t)label->surface); label->surface && end;
             end = key_index_next(ends, end))
            if (signs[end->link])
                roles[i] |=
                    ROLE_REQUIRED | (signs[end->link] > 0 ? end->role : end->role ^ (ROLE_FROM | ROLE_TO));
    }
    const double *offset = links[first].has_offset ? links[first].offset : NULL;
    TRY(period_join(draft, roles, offset, "the file"));
    if (offset && point_norm(offset) > 0 && !period_exists(&draft->mesh, offset))
        return FAIL(DSEM_BAD_INPUT,
                    "%s: $Periodic joins surface %d to %d by the offset " POINT_FORMAT
                    ", but no faces of the "
                    "boundary are that far apart. Mend or remove that link.",
                    draft->origin, links[first].from, links[first].to, POINT_VALUES(offset));
    return DSEM_OK;
}

/* The length along its offset that a link has on the mesh, over that of the offset; or 0 if its faces do not
 * tell. */
static double scale_of_link(const Draft *draft, const SurfaceLink *link) {
    SCOPED uint8_t *roles = NEW(uint8_t, draft->open.count);
    for (size_t i = 0; i < draft->open.count; i++) {
        const int32_t surface = draft_label(draft, draft_open_face(draft, i))->surface;
        roles[i] = surface == link->from ? ROLE_FROM : (surface == link->to ? ROLE_TO : 0);
    }
    const FaceSet from = faces_with_role(draft, roles, ROLE_FROM);
    const FaceSet to = faces_with_role(draft, roles, ROLE_TO);
    if (!from.count || from.count != to.count)
        return 0;
    double apart[3];
    for (int d = 0; d < 3; d++)
        apart[d] = to.bounds.lower[d] - from.bounds.lower[d];
    const double along = point_dot(apart, link->offset) / point_norm(link->offset);
    return along > (1 - OFFSET_NOISE) * point_norm(apart) ? along / point_norm(link->offset) : 0;
}

/* Gmsh's Mesh.ScalingFactor scales the nodes, and not the offsets. Where no link has faces to measure that
 * by, only a factor as large as a change of units can be told from a link within the mesh. */
static void scale_links_to_mesh(Draft *draft) {
    SurfaceLink *links = draft->links.data;
    double scale = 0;
    double by_extent = INFINITY;
    for (size_t l = 0; l < draft->links.count && scale == 0; l++) {
        const double length = point_norm(links[l].offset);
        if (!links[l].has_offset || links[l].rotates || !(length > 0))
            continue;
        scale = scale_of_link(draft, &links[l]);
        const int axis = point_largest_axis(links[l].offset);
        by_extent = fmin(by_extent,
                         (draft->mesh.upper[axis] - draft->mesh.lower[axis]) / fabs(links[l].offset[axis]));
    }
    if (scale == 0)
        scale = isfinite(by_extent) && (by_extent < 0.5 || by_extent > 5) ? by_extent : 1;
    for (size_t l = 0; l < draft->links.count && fabs(scale - 1) > 1e-3; l++)
        for (int d = 0; d < 3; d++)
            links[l].offset[d] *= scale;
}

static DsemStatus join_file_links(Draft *draft) {
    scale_links_to_mesh(draft);
    const SurfaceLink *links = draft->links.data;
    SCOPED_RECORDS ends = RECORDS_OF(LinkEnd);
    for (size_t l = 0; l < draft->links.count; l++) {
        *(LinkEnd *)records_add(&ends) = (LinkEnd){(uint64_t)links[l].from, l, ROLE_FROM};
        *(LinkEnd *)records_add(&ends) = (LinkEnd){(uint64_t)links[l].to, l, ROLE_TO};
    }
    SCOPED_INDEX index = key_index_create(&ends);
    bool has_bare_faces = false;
    SCOPED int *states = gather_links(draft, &index, &has_bare_faces);
    for (size_t l = 0; l < draft->links.count; l++) {
        if (states[l] == LINK_SETTLED || (states[l] == LINK_WITHOUT_FACES && !has_bare_faces))
            continue;
        if (links[l].rotates)
            return FAIL(DSEM_BAD_INPUT,
                        "%s: $Periodic joins surface %d to %d by a rotation, and only translations are "
                        "supported. Mesh the whole ring, or give those boundaries conditions of their own by "
                        "name or number.",
                        draft->origin, links[l].from, links[l].to);
        TRY(join_link_group(draft, &index, states, l));
    }
    return DSEM_OK;
}

static DsemStatus join_along_axis(Draft *draft, int axis) {
    SCOPED uint8_t *roles = NEW(uint8_t, draft->open.count);
    GlobalIndex candidates = 0;
    for (size_t i = 0; i < draft->open.count; i++) {
        const int planes = draft_label(draft, draft_open_face(draft, i))->planes >> 2 * axis & 3;
        roles[i] = planes ? ROLE_REQUIRED | (planes == 1 ? ROLE_FROM : ROLE_TO) : 0;
        candidates += planes != 0;
    }
    if (!total_over_ranks(draft->mesh.comm, candidates) && !(draft->mesh.periodic_axes >> axis & 1))
        return key_reject(&draft->settings->mesh.header, "periodic",
                          "the mesh has no flat ends in %c. Name the two boundaries with `type = periodic` "
                          "and `partner`.",
                          'x' + axis);
    SCOPED char *cause = text_format("`periodic = %c`", 'x' + axis);
    return period_join(draft, roles, NULL, cause);
}

DsemStatus periodic_join_all(Draft *draft) {
    const Case *settings = draft->settings;
    for (int s = 0; s < settings->boundary_count; s++)
        if (settings->boundaries[s].type == BOUNDARY_PERIODIC)
            TRY(join_partners(draft, &settings->boundaries[s]));
    if (draft->links.count)
        TRY(join_file_links(draft));
    for (int axis = 0; axis < 3; axis++)
        if (settings->mesh.periodic >> axis & 1)
            TRY(join_along_axis(draft, axis));
    return DSEM_OK;
}
