#include "host/models/inflow/reference_time.h"

#include "host/base/memory.h"
#include "host/base/points.h"
#include "host/mesh/boundary_names.h"
#include "host/mesh/hexahedron.h"
#include "host/models/inflow/keys.h"

enum { SAMPLES = 101, FIRST_WINDOW = 100, LAST_WINDOW = 1000000 };

/* The golden ratio spreads the samples evenly over the window, and over any period within it. */
static double sample_time(int window, int sample) {
    return window * fmod(sample * 0.6180339887498949, 1);
}

/* Times at which the state is not physical do not count: the run may end before them. */
static void raise_speeds(const Case *settings, const BoundarySettings *boundary, const double position[3],
                         int window, double speeds[SAMPLES]) {
    for (int sample = 0; sample < SAMPLES; sample++) {
        const double variables[FORMULA_VARIABLES] = {POINT_VALUES(position), sample_time(window, sample)};
        double state[VARIABLES];
        state_formulas_evaluate(&boundary->state, &settings->gas.model, variables, state);
        const double speed = point_norm(state + VELOCITY);
        if (state[DENSITY] > 0 && state[THETA] > 0 && isfinite(speed + state[DENSITY] + state[THETA]))
            speeds[sample] = fmax(speeds[sample], speed);
    }
}

/* Of the speeds that are not negligible; -1 if all are zero. Among equal ones it is the first. */
static int median_sample(const double speeds[SAMPLES]) {
    double least = 0;
    for (int i = 0; i < SAMPLES; i++)
        least = fmax(least, 0.1 * speeds[i]);
    for (int i = 0; i < SAMPLES; i++) {
        int counted = 0;
        int slower = 0;
        int faster = 0;
        for (int other = 0; other < SAMPLES; other++) {
            counted += speeds[other] > least;
            slower += speeds[other] > least && speeds[other] < speeds[i];
            faster += speeds[other] > speeds[i];
        }
        if (speeds[i] > least && 2 * slower <= counted && 2 * faster <= counted)
            return i;
    }
    return -1;
}

DsemStatus inflow_reference_time(const Case *settings, const BoundarySettings *boundary, const Mesh *mesh,
                                 double *time) {
    *time = inflow_of(boundary)->reference_time;
    if (key_given(&boundary->header, "reference_time"))
        return DSEM_OK;
    SCOPED const BoundarySettings **conditions = NEW(const BoundarySettings *, mesh->boundary_count);
    TRY_ALL(mesh->comm, mesh_conditions(settings, mesh, conditions));
    for (int window = FIRST_WINDOW, median = -1; window <= LAST_WINDOW && median < 0;
         window *= FIRST_WINDOW) {
        double speeds[SAMPLES] = {0};
        if (mesh->is_sample)
            raise_speeds(settings, boundary, mesh->lower, window, speeds);
        for (LocalIndex face = 0; face < SIDES * mesh->count; face++) {
            if (mesh->faces[face].boundary == MESH_INTERIOR ||
                conditions[mesh->faces[face].boundary] != boundary)
                continue;
            double corners[FACE_CORNERS][3];
            double centre[3];
            mesh_face_corners(mesh, face, corners);
            points_mean(FACE_CORNERS, *corners, centre);
            raise_speeds(settings, boundary, centre, window, speeds);
        }
        MPI_Allreduce(MPI_IN_PLACE, speeds, SAMPLES, MPI_DOUBLE, MPI_MAX, mesh->comm);
        median = median_sample(speeds);
        *time = median < 0 ? 0 : sample_time(window, median);
    }
    return DSEM_OK;
}
