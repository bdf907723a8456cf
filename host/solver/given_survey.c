#include "host/solver/given_survey.h"

#include "host/base/memory.h"
#include "host/base/points.h"
#include "host/mesh/geometry/geometry.h"
#include "host/mesh/hexahedron.h"

enum { TIMES = 12, HIGHEST_ORDER = 5 };

static void add_point(const Gas *gas, const StateFormulas *state, const double position[3],
                      const double outward[3], double time, GivenSurvey *survey) {
    double primitives[VARIABLES];
    state_formulas_evaluate(state, gas, (double[FORMULA_VARIABLES]){POINT_VALUES(position), time},
                            primitives);
    state_range_include(&survey->range, gas, primitives);
    const double speed = point_dot(primitives + VELOCITY, outward);
    survey->most_inward = fmax(survey->most_inward, -speed);
    survey->most_outward = fmax(survey->most_outward, speed);
    survey->greatest_inward_mach =
        fmax(survey->greatest_inward_mach, -speed / sqrt(gas->gamma * primitives[THETA]));
}

static void merge(GivenSurvey *survey, MPI_Comm comm) {
    double greatest[3] = {survey->most_inward, survey->most_outward, survey->greatest_inward_mach};
    MPI_Allreduce(MPI_IN_PLACE, greatest, 3, MPI_DOUBLE, MPI_MAX, comm);
    state_range_merge(&survey->range, comm);
    *survey = (GivenSurvey){survey->range, greatest[0], greatest[1], greatest[2]};
}

/* Metric terms are dear, and a flat face or a state at rest needs none. */
static void find_normals(const Mesh *mesh, LocalIndex face, const Basis *basis, bool moves,
                         double (*normals)[3]) {
    const bool is_curved = moves && geometry_shape(mesh, face / SIDES) == SHAPE_CURVED;
    double flat[3];
    mesh_face_area_vector(mesh, face, flat);
    if (is_curved)
        geometry_face_metrics(mesh, face / SIDES, face % SIDES, basis, normals);
    for (int i = 0; i < basis->n * basis->n; i++) {
        const double length = is_curved ? (face % 2 ? 1 : -1) * point_norm(normals[i]) : point_norm(flat);
        for (int d = 0; d < 3; d++)
            normals[i][d] = (is_curved ? normals[i][d] : flat[d]) / length;
    }
}

GivenSurvey survey_boundary(const Case *settings, const Mesh *mesh, const BoundarySettings *const *conditions,
                            const BoundarySettings *section, double from, double until) {
    GivenSurvey survey = {.range = state_range_empty()};
    const unsigned variables = state_formulas_variables(&section->state);
    const int times = (variables >> FORMULA_TIME & 1) && until > from ? TIMES : 1;
    const bool moves = section->state.of[GIVEN_U] || section->state.of[GIVEN_V] || section->state.of[GIVEN_W];
    const int order = settings->scheme.order < HIGHEST_ORDER ? settings->scheme.order : HIGHEST_ORDER;
    SCOPED Basis *basis = NEW(Basis, 1);
    basis_create(moves || (variables & FORMULA_OF_POSITION) ? order : 1, settings->scheme.flux_points, basis);
    for (LocalIndex face = 0; face < SIDES * mesh->count; face++) {
        if (mesh->faces[face].boundary == MESH_INTERIOR || conditions[mesh->faces[face].boundary] != section)
            continue;
        double points[MAX_N * MAX_N][3];
        double normals[MAX_N * MAX_N][3];
        geometry_face_points(mesh, face / SIDES, face % SIDES, basis, points[0]);
        find_normals(mesh, face, basis, moves, normals);
        /* The golden ratio keeps the times out of step with any period. */
        for (int k = 0; k < times; k++)
            for (int i = 0; i < basis->n * basis->n; i++)
                add_point(&settings->gas.model, &section->state, points[i], normals[i],
                          between(from, until, k == 1 ? 1 : fmod(k * 0.618034, 1)), &survey);
    }
    merge(&survey, mesh->comm);
    return survey;
}

GivenSurvey survey_sponge(const Case *settings, const Mesh *mesh, const SpongeSettings *sponge) {
    GivenSurvey survey = {.range = state_range_empty()};
    for (LocalIndex element = 0; element < mesh->count; element++) {
        double points[CORNERS][3];
        geometry_points(mesh, element, 2, (const double[]){0.1, 0.9}, points[0]);
        for (int i = 0; i < CORNERS; i++)
            if (formula_value(sponge->rate, (double[FORMULA_VARIABLES]){POINT_VALUES(points[i])}) > 0)
                add_point(&settings->gas.model, &sponge->state, points[i], (double[3]){0}, 0, &survey);
    }
    merge(&survey, mesh->comm);
    return survey;
}
