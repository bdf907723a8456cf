/* Sums of the flow's moments over time, which each element keeps on the device. Bit d of `averaged` is set if
 * they are also summed along direction d. Calls that return a status are collective. */
#pragma once

#include "host/monitors/averages/batches.h"
#include "host/solver/footprint.h"
#include "host/solver/solver.h"

enum { NO_AXIS = -1 };

typedef struct {
    Solver *solver;
    MomentsArgs args;
} Moments;

/* The one axis that is not averaged, or NO_AXIS. With one there are PROFILE_MOMENTS, else STATE_MOMENTS. */
int profile_axis(int averaged);

/* The device bytes that moments_create will take on a rank. */
size_t moments_footprint(int averaged, int order, PartitionSize part);

/* Allocates zeroed sums, and borrows the solver. Call moments_destroy before the solver is destroyed. */
DsemStatus moments_create(Solver *solver, int averaged, Moments *moments);

/* Adds the present flow, weighted by each point's volume and by `weight`, the time that it stands for. */
DsemStatus moments_add_sample(Moments *moments, double weight);
DsemStatus moments_clear(Moments *moments);

/* Copies this rank's sums to a new array [element][moment][point]. The caller frees it, even after a
 * failure. */
DsemStatus moments_read(const Moments *moments, double **sums);

/* These store and restore `batches`, and the moments as its open batch, under the module's `name`. */
DsemStatus moments_save(const Moments *moments, const Batches *batches, Checkpoint *checkpoint,
                        const char *name);
DsemStatus moments_restore(Moments *moments, Batches *batches, Checkpoint *checkpoint, const char *name);

void moments_destroy(Moments *moments);

/* Velocity, temperature and their fluctuations are Favre averages; density and pressure are plain ones. */
enum {
    MEAN_DENSITY,
    MEAN_VELOCITY, /* 3 */
    MEAN_PRESSURE = MEAN_VELOCITY + 3,
    MEAN_TEMPERATURE,
    MEAN_STRESS, /* 6, in VTK's order: uu, vv, ww, uv, vw, uw */
    MEAN_DENSITY_RMS = MEAN_STRESS + 6,
    MEAN_PRESSURE_RMS,
    MEAN_TEMPERATURE_RMS,
    MEAN_TEMPERATURE_FLUX, /* 3: the covariance of velocity and temperature */
    MEAN_VALUES = MEAN_TEMPERATURE_FLUX + 3
};

/* Turns sums[STATE_MOMENTS] into means[MEAN_VALUES]. */
void moments_to_means(const Gas *gas, const double *sums, double *means);

/* Whether a moment changes sign in a mirror across the profile's axis, `normal`. */
bool moment_is_odd(int moment, int normal);
