/* What a boundary's inflow keys ask for at a point: the mean state, the stresses and the eddies' lengths. */
#pragma once

#include "host/mesh/mesh.h"
#include "host/models/inflow/profile.h"

typedef struct {
    const Case *settings;
    const BoundarySettings *boundary;
    Profile profile;
    char *descriptions[2]; /* of the profile and the stress table, for the log; NULL where absent */
} InflowTarget;

typedef struct {
    double height, gradient[3];
    double wall_distance; /* 0 unless some key uses it */
} Height;

typedef struct {
    double mean[VARIABLES]; /* rho, u, v, w, theta */
    double axes[3][3];      /* unit vectors along the stream, the height and the span */
    bool fluctuates;        /* the rest is set only then */
    double stress[3][3];    /* along those axes */
    double lengths[3];
    double compression; /* rho'/rho over the fluctuation along the stream */
} PointTarget;

/* Collective. Builds the boundary's profile, from its tables or the built-in boundary layer. It borrows
 * `settings` and `boundary`. Call inflow_target_destroy whatever the status. */
DsemStatus inflow_target_create(const Case *settings, const BoundarySettings *boundary, MPI_Comm comm,
                                InflowTarget *target);
void inflow_target_destroy(InflowTarget *target);

/* Collective. Fills heights[count] with the profile's coordinate and its gradient at this rank's
 * positions[count][3]. With `is_for_mean`, what only the fluctuations need may stay zero. */
DsemStatus inflow_heights(const InflowTarget *target, const Mesh *mesh, bool is_for_mean, size_t count,
                          const double *positions, Height *heights);

/* Fills only the mean and the axes of `point`. `height` is what inflow_heights gave for this position. */
DsemStatus inflow_mean_at(const InflowTarget *target, const double position[3], const Height *height,
                          PointTarget *point);

/* Fills all of `point`. Refuses a state, stress or length that is not physical, on this rank alone. */
DsemStatus inflow_target_at(const InflowTarget *target, const double position[3], const Height *height,
                            PointTarget *point);

/* Fills right-handed unit axes. The first is along `first`, or x if that is zero. The second points towards
 * `second`, or towards y or z if that is zero or parallel to the first. */
void axes_along(const double first[3], const double second[3], double axes[3][3]);
