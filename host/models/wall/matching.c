#include "host/models/wall/matching.h"

#include <limits.h>
#include <string.h>

#include "host/base/all_to_all.h"
#include "host/base/memory.h"
#include "host/base/points.h"
#include "host/mesh/geometry/geometry.h"
#include "host/mesh/geometry/inverse_map.h"
#include "host/models/wall/keys.h"
#include "host/models/wall/search.h"

/* The rough law's drag has no bound as the height comes down to the roughness length. */
#define LEAST_HEIGHT_OVER_ROUGHNESS 3.0

typedef struct {
    const Mesh *mesh;
    const Basis *basis;
    const BoundarySettings *const *conditions;
    const Records *faces;
} Walls;

/* One point of a wall. */
typedef struct {
    const BoundarySettings *condition;
    LocalIndex element;
    int side;
    double reference[3];
    double position[FORMULA_VARIABLES];
} Foot;

static Foot foot_of(const Walls *walls, size_t index) {
    const size_t n = walls->basis->n;
    const LocalIndex face = *(const LocalIndex *)records_at(walls->faces, index / (n * n));
    Foot foot = {.condition = walls->conditions[walls->mesh->faces[face].boundary],
                 .element = face / SIDES,
                 .side = face % SIDES};
    const int direction = foot.side / 2;
    foot.reference[direction] = foot.side % 2;
    foot.reference[direction == 0 ? 1 : 0] = walls->basis->solution[index % n];
    foot.reference[direction == 2 ? 1 : 2] = walls->basis->solution[index / n % n];
    geometry_position(walls->mesh, foot.element, foot.reference, foot.position);
    return foot;
}

/* With the normals and areas of the passes, so that the stress is tangent to the wall that the flow sees. */
static void add_face_points(const Walls *walls, LocalIndex face, Records *points) {
    const int n = walls->basis->n;
    const int side = face % SIDES;
    const bool is_curved = geometry_shape(walls->mesh, face / SIDES) == SHAPE_CURVED;
    const PointMetrics affine = geometry_affine_metrics(walls->mesh, face / SIDES);
    double curved[MAX_N * MAX_N][3];
    if (is_curved)
        geometry_face_metrics(walls->mesh, face / SIDES, side, walls->basis, curved);
    for (int i = 0; i < n * n; i++) {
        const double *metric = is_curved ? curved[i] : affine.metric[side / 2];
        WallPoint *point = records_add(points);
        point->area = point_norm(metric);
        for (int axis = 0; axis < 3; axis++)
            point->normal[axis] = (side % 2 ? metric[axis] : -metric[axis]) / point->area;
        point->sample = (int64_t)points->count - 1;
    }
}

/* Where the grid line leaves the wall element; or its middle, if a boundary lies there too. */
static MatchingPoint match_at_top(const Mesh *mesh, const Foot *foot, WallPoint *point) {
    const bool has_neighbour =
        mesh->faces[(size_t)SIDES * foot->element + (foot->side ^ 1)].boundary == MESH_INTERIOR;
    MatchingPoint match = {.element = foot->element, .sample = point->sample};
    memcpy(match.reference, foot->reference, sizeof match.reference);
    match.reference[foot->side / 2] = has_neighbour ? 1 - foot->side % 2 : 0.5;
    double top[3];
    geometry_position(mesh, foot->element, match.reference, top);
    for (int axis = 0; axis < 3; axis++)
        point->height += (foot->position[axis] - top[axis]) * point->normal[axis];
    return match;
}

static DsemStatus place_point(const Walls *walls, size_t index, Matching *matching, Records *searches) {
    const Foot foot = foot_of(walls, index);
    const SectionHeader *header = &foot.condition->header;
    const WallModelSettings *model = wall_model_of(foot.condition);
    WallPoint *point = records_at(&matching->points, index);
    if (model->matching_height)
        point->height = formula_value(model->matching_height, foot.position);
    else
        *(MatchingPoint *)records_add(&matching->matches) = match_at_top(walls->mesh, &foot, point);
    if (!(point->height > 0 && isfinite(point->height)))
        return key_reject(header, "matching_height", "is %g at " POINT_FORMAT ". Give a positive height.",
                          point->height, POINT_VALUES(foot.position));

    point->roughness = model->roughness ? formula_value(model->roughness, foot.position) : 0;
    if (!(point->roughness >= 0 && LEAST_HEIGHT_OVER_ROUGHNESS * point->roughness <= point->height))
        return key_reject(header, "roughness",
                          "is %g at " POINT_FORMAT ", and must lie between 0 and a third of the matching "
                          "height, %g. Mend it, or raise matching_height.",
                          point->roughness, POINT_VALUES(foot.position), point->height);
    if (!model->matching_height)
        return DSEM_OK;
    Search *search = records_add(searches);
    *search = (Search){.rank = comm_rank(walls->mesh->comm),
                       .index = (int64_t)index,
                       .element = walls->mesh->first + foot.element,
                       .entry = -1};
    for (int axis = 0; axis < 3; axis++)
        search->point[axis] = foot.position[axis] - point->height * point->normal[axis];
    return DSEM_OK;
}

static DsemStatus place_points(const Walls *walls, Matching *matching, Records *searches) {
    for (size_t i = 0; i < walls->faces->count; i++)
        add_face_points(walls, *(const LocalIndex *)records_at(walls->faces, i), &matching->points);
    for (size_t i = 0; i < matching->points.count; i++)
        TRY(place_point(walls, i, matching, searches));
    return DSEM_OK;
}

typedef struct {
    int64_t index;
    int64_t shared; /* its number among the shared samples, or -1 */
    double miss[3];
} Answer;

/* Collective. Keeps the points that were found here, and returns the answers to this rank's searches. */
static Records answer_searches(const Mesh *mesh, const Records *found, Matching *matching) {
    const int rank = comm_rank(mesh->comm);
    int64_t foreign = 0;
    for (size_t i = 0; i < found->count; i++)
        foreign += ((const Search *)records_at(found, i))->rank != rank;
    int64_t next = 0;
    MPI_Scan(&foreign, &next, 1, MPI_INT64_T, MPI_SUM, mesh->comm);
    next -= foreign;
    matching->shared_count = total_over_ranks(mesh->comm, foreign);

    AllToAll outgoing = all_to_all_create(mesh->comm, sizeof(Answer));
    for (size_t i = 0; i < found->count; i++) {
        const Search *search = records_at(found, i);
        Answer *answer = all_to_all_add(&outgoing, search->rank);
        *answer = (Answer){.index = search->index, .shared = search->rank == rank ? -1 : next++};
        memcpy(answer->miss, search->miss, sizeof answer->miss);
        MatchingPoint *match = records_add(&matching->matches);
        match->element = (LocalIndex)(search->element - mesh->first);
        match->sample = answer->shared < 0 ? search->index : (int64_t)matching->points.count + answer->shared;
        memcpy(match->reference, search->reference, sizeof match->reference);
    }
    return all_to_all_exchange(&outgoing);
}

/* A normal may leave the mesh sideways, as near a slanting inlet. The point then slides along the wall and
 * keeps most of its height. One that is stopped head-on is too high for the mesh. */
static DsemStatus take_answer(const Walls *walls, const Answer *answer, Matching *matching) {
    WallPoint *point = records_at(&matching->points, (size_t)answer->index);
    if (answer->shared >= 0)
        point->sample = (int64_t)matching->points.count + answer->shared;
    const double gap = point_norm(answer->miss);
    const double shortfall = -point_dot(answer->miss, point->normal);
    if (gap <= 1e-3 * point->height || shortfall < fmin(gap, point->height) / 2) {
        point->height -= shortfall;
        return DSEM_OK;
    }
    const Foot foot = foot_of(walls, (size_t)answer->index);
    return key_reject(&foot.condition->header, "matching_height",
                      "is %g at " POINT_FORMAT ", where the mesh ends about %.3g from the wall. Lower it, or "
                      "remove it to use the top of each wall element.",
                      point->height, POINT_VALUES(foot.position), point->height - shortfall);
}

static DsemStatus take_answers(const Walls *walls, const Records *answers, Matching *matching) {
    for (size_t i = 0; i < answers->count; i++)
        TRY(take_answer(walls, records_at(answers, i), matching));
    if (matching->shared_count > INT_MAX / MATCHED_VALUES)
        return FAIL(DSEM_BAD_INPUT, "too many matching points lie on another rank than their wall. Keep "
                                    "matching_height within the wall elements, or use fewer ranks.");
    return DSEM_OK;
}

DsemStatus matching_create(const Mesh *mesh, const Basis *basis, const BoundarySettings *const *conditions,
                           const Records *faces, Matching *matching) {
    const Walls walls = {mesh, basis, conditions, faces};
    *matching = (Matching){.points = RECORDS_OF(WallPoint), .matches = RECORDS_OF(MatchingPoint)};
    SCOPED_RECORDS searches = RECORDS_OF(Search);
    TRY_ALL(mesh->comm, place_points(&walls, matching, &searches));
    SCOPED_RECORDS found = search_points(mesh, &searches);
    SCOPED_RECORDS answers = answer_searches(mesh, &found, matching);
    return failure_agree(mesh->comm, take_answers(&walls, &answers, matching));
}

void matching_destroy(Matching *matching) {
    records_clear(&matching->points);
    records_clear(&matching->matches);
}
