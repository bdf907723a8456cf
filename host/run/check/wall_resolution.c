#include "host/run/check/wall_resolution.h"

#include <math.h>

#include "host/base/memory.h"
#include "host/base/points.h"
#include "host/mesh/boundary_names.h"
#include "host/mesh/geometry/geometry.h"
#include "host/models/forcing/keys.h"
#include "host/models/wall/keys.h"
#include "host/models/wall/matching.h"
#include "host/monitors/averages/keys.h"
#include "kernels/models/wall/law.h"

enum { HEIGHT, STREAMWISE, SPANWISE, LENGTHS };
enum { VOLUME, AREA, MEASURES };

/* An element as a parallelepiped: the vectors between the centres of its opposite faces. */
typedef struct {
    double spans[3][3];
    double areas[3];
    double volume;
} Cell;

static Cell cell_of(const Mesh *mesh, LocalIndex element) {
    enum { CENTRE = 13 };
    static const int strides[3] = {1, 3, 9};
    double points[27][3];
    geometry_points(mesh, element, 3, (const double[]){0, 0.5, 1}, points[0]);
    Cell cell = {0};
    for (int d = 0; d < 3; d++)
        for (int axis = 0; axis < 3; axis++)
            cell.spans[d][axis] = points[CENTRE + strides[d]][axis] - points[CENTRE - strides[d]][axis];
    for (int d = 0; d < 3; d++) {
        double normal[3];
        point_cross(cell.spans[(d + 1) % 3], cell.spans[(d + 2) % 3], normal);
        cell.volume += point_dot(normal, cell.spans[d]) / 3;
        cell.areas[d] = point_norm(normal);
    }
    return cell;
}

static void add_wall_face(const Cell *cell, int direction, const double stream[3], double lengths[LENGTHS]) {
    const double *first = cell->spans[(direction + 1) % 3];
    const double *second = cell->spans[(direction + 2) % 3];
    const bool first_leads = fabs(point_dot(first, stream)) / point_norm(first) >=
                             fabs(point_dot(second, stream)) / point_norm(second);
    lengths[HEIGHT] = fmax(lengths[HEIGHT], cell->volume / cell->areas[direction]);
    lengths[STREAMWISE] = fmax(lengths[STREAMWISE], point_norm(first_leads ? first : second));
    lengths[SPANWISE] = fmax(lengths[SPANWISE], point_norm(first_leads ? second : first));
}

typedef struct {
    const WallModelSettings *model; /* of some modelled wall, or NULL */
    double roughness;               /* the greatest */
} ModelledWalls;

static DsemStatus find_matching(const Mesh *mesh, const Basis *basis,
                                const BoundarySettings *const *conditions, WallResolution *walls,
                                ModelledWalls *modelled) {
    for (int boundary = mesh->boundary_count - 1; boundary >= 0; boundary--)
        if (conditions[boundary]->has_wall_model)
            modelled->model = wall_model_of(conditions[boundary]);
    if (!modelled->model)
        return DSEM_OK;
    SCOPED_RECORDS faces = RECORDS_OF(LocalIndex);
    for (LocalIndex face = 0; face < SIDES * mesh->count; face++) {
        const int boundary = mesh->faces[face].boundary;
        if (boundary != MESH_INTERIOR && conditions[boundary]->has_wall_model)
            records_append(&faces, &face, 1);
    }
    SCOPED_MATCHING matching = {0};
    TRY(matching_create(mesh, basis, conditions, &faces, &matching));
    double greatest[3] = {-INFINITY, 0, 0};
    for (size_t i = 0; i < matching.points.count; i++) {
        const WallPoint *point = records_at(&matching.points, i);
        greatest[0] = fmax(greatest[0], -point->height);
        greatest[1] = fmax(greatest[1], point->height);
        greatest[2] = fmax(greatest[2], point->roughness);
    }
    MPI_Allreduce(MPI_IN_PLACE, greatest, 3, MPI_DOUBLE, MPI_MAX, mesh->comm);
    walls->lowest_matching = -greatest[0];
    walls->highest_matching = greatest[1];
    modelled->roughness = greatest[2];
    return DSEM_OK;
}

/* A logarithmic profile has its mean speed at 1/e of its depth. */
static double modelled_shear(const Gas *gas, const ModelledWalls *modelled, double depth, double speed) {
    const WallLaw law = wall_law_of(gas, modelled->model->von_karman, modelled->model->log_intercept, true);
    const double theta = 1 / gas->temperature_per_theta;
    const WallLayer layer = {.speed = speed,
                             .theta = theta,
                             .pressure = theta,
                             .height = fmax(depth / M_E, M_E * modelled->roughness),
                             .roughness = modelled->roughness,
                             .wall_theta = theta,
                             .wall_viscosity = gas->inverse_reynolds};
    return speed * wall_transfer(gas, &law, &layer).drag;
}

/* With the wall's density and viscosity taken as 1. `depth` is the volume over the wall area. */
static void estimate_friction(const Case *settings, double depth, const ModelledWalls *modelled,
                              WallResolution *walls) {
    const double reynolds = settings->gas.reynolds;
    const double half_height =
        statistics_settings(settings)->half_height > 0 ? statistics_settings(settings)->half_height : depth;
    const double speed = fabs(forcing_settings(settings)->mass_flux);
    double shear = 0;
    if (statistics_settings(settings)->reference_re_tau > 0) {
        shear = pow(statistics_settings(settings)->reference_re_tau / (reynolds * half_height), 2);
        walls->basis = "statistics.reference_re_tau";
    } else if (forcing_settings(settings)->type == FORCING_CONSTANT) {
        shear = fabs(forcing_settings(settings)->force) * depth;
        walls->basis = "the balance with the force";
    } else if (forcing_settings(settings)->type == FORCING_MASS_FLUX && modelled->model) {
        shear = modelled_shear(&settings->gas.model, modelled, depth, speed);
        walls->basis = "the wall model's law";
    } else if (forcing_settings(settings)->type == FORCING_MASS_FLUX) {
        /* Dean (1978): c_f = 0.073 Re^(-1/4), with the full height and the bulk speed. */
        const double turbulent = 0.073 * pow(2 * depth * speed * reynolds, -0.25) * speed * speed / 2;
        const double laminar = 3 * speed / (reynolds * depth);
        shear = fmax(turbulent, laminar);
        walls->basis = turbulent > laminar ? "Dean's law for a turbulent channel" : "laminar channel flow";
    }
    if (!(shear > 0) || !isfinite(reynolds)) {
        walls->basis = NULL;
        return;
    }
    walls->viscous_length = 1 / (reynolds * sqrt(shear));
    walls->re_tau = half_height / walls->viscous_length;
}

DsemStatus wall_resolution(const Case *settings, const Mesh *mesh, const FlowAxes *axes,
                           WallResolution *walls) {
    SCOPED const BoundarySettings **conditions = NEW(const BoundarySettings *, mesh->boundary_count);
    TRY_ALL(mesh->comm, mesh_conditions(settings, mesh, conditions));
    double lengths[LENGTHS] = {0};
    double measures[MEASURES] = {0};
    for (LocalIndex element = 0; element < mesh->count; element++) {
        const Cell cell = cell_of(mesh, element);
        measures[VOLUME] += cell.volume;
        for (int side = 0; side < SIDES; side++) {
            const int boundary = mesh->faces[(size_t)SIDES * element + side].boundary;
            if (boundary == MESH_INTERIOR || !boundary_is_no_slip((int)conditions[boundary]->type))
                continue;
            measures[AREA] += cell.areas[side / 2];
            add_wall_face(&cell, side / 2, axes->stream, lengths);
        }
    }
    MPI_Allreduce(MPI_IN_PLACE, lengths, LENGTHS, MPI_DOUBLE, MPI_MAX, mesh->comm);
    MPI_Allreduce(MPI_IN_PLACE, measures, MEASURES, MPI_DOUBLE, MPI_SUM, mesh->comm);

    Basis basis;
    basis_create(settings->scheme.order, settings->scheme.flux_points, &basis);
    *walls = (WallResolution){.area = measures[AREA],
                              .first_point = lengths[HEIGHT] * basis.solution[0],
                              .height = lengths[HEIGHT],
                              .streamwise = lengths[STREAMWISE] / basis.n,
                              .spanwise = lengths[SPANWISE] / basis.n};
    ModelledWalls modelled = {0};
    TRY(find_matching(mesh, &basis, conditions, walls, &modelled));
    if (walls->area > 0)
        estimate_friction(settings, measures[VOLUME] / measures[AREA], &modelled, walls);
    for (int i = 0; i < basis.n; i++)
        walls->points_below_ten += walls->height * basis.solution[i] < 10 * walls->viscous_length;
    return DSEM_OK;
}
