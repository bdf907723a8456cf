/* What a boundary's inflow keys ask for at a point: the mean state, the stresses and the eddies' lengths. */
#pragma once

#include "host/device/flow_axes.h"
#include "host/mesh/mesh.h"
#include "host/models/inflow/profile.h"
#include "kernels/models/inflow/arguments.h"

typedef struct {
    const Case *settings;
    const BoundarySettings *boundary;
    FlowAxes axes;
    InflowResponse response;
    double time; /* at which an unsteady state is taken, for the boundary layer and the eddies */
    Profile profile;
    char *descriptions[2]; /* of the profile and the stress table, for the log; NULL where absent */
} InflowTarget;

typedef struct {
    double height, gradient[3];
    double wall_distance; /* 0 unless some key uses it */
} Height;

typedef struct {
    double mean[VARIABLES];  /* rho, u, v, w, theta */
    double axes[3][3];       /* unit vectors along the stream, the height and the span */
    double given[VARIABLES]; /* the state that the profile scales */
    double speed_ratio;      /* the profile's u */
    bool fluctuates;         /* the rest is set only then */
    double stress[3][3];     /* along those axes */
    double lengths[3];
    double compression; /* rho'/rho over the fluctuation along the stream */
} PointTarget;

/* Collective. Builds the boundary's profile, from its tables or the built-in boundary layer. It borrows
 * `settings` and `boundary`. Call inflow_target_destroy whatever the status. */
DsemStatus inflow_target_create(const Case *settings, const BoundarySettings *boundary, const Mesh *mesh,
                                const FlowAxes *axes, InflowTarget *target);
void inflow_target_destroy(InflowTarget *target);

/* Collective. Fills heights[count] with the profile's coordinate and its gradient at this rank's
 * positions[count][3]. With `is_for_mean`, what only the fluctuations need may stay zero. */
DsemStatus inflow_heights(const InflowTarget *target, const Mesh *mesh, bool is_for_mean, size_t count,
                          const double *positions, Height *heights);

/* Fills `point` up to `fluctuates`, for any time. `height` is what inflow_heights gave for this position. */
DsemStatus inflow_mean_at(const InflowTarget *target, const double position[3], double time,
                          const Height *height, PointTarget *point);

/* Fills all of `point`, for target->time. Refuses a state, stress or length that is not physical, on this
 * rank alone. */
DsemStatus inflow_target_at(const InflowTarget *target, const double position[3], const Height *height,
                            PointTarget *point);

/* Fills right-handed unit axes. The first is along `first`, or the flow's stream if that is zero. The second
 * points towards `second`, or across the flow's walls if that is zero or parallel to the first. */
void axes_along(const FlowAxes *flow, const double first[3], const double second[3], double axes[3][3]);
