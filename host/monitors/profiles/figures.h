/* From the time integrals of a run to the figures of summary.json and profiles.csv. */
#pragma once

#include "host/io/csv_text.h"
#include "host/io/json.h"
#include "host/monitors/averages/channel.h"

/* A batch holds these, integrated over every step, and then [station][moment] from the samples. Without a
 * profile there is one station, the whole mesh. */
enum { WALL_TIME, WALL_SHEAR, WALL_HEAT_FLUX, WALL_DENSITY, WALL_VISCOSITY, WALL_MASS_FLUX, WALL_SUMS };

typedef struct {
    const Gas *gas;
    double von_karman;
    Walls walls;
    bool has_profile;
    Channel channel;
    int stations, moments;
} AveragedFlow;

typedef struct {
    double bulk_density, bulk_velocity;
    double wall_shear, wall_heat_flux, wall_density;
    double u_tau, re_tau, re_tau_slope, cf;
    double centreline_u, centreline_temperature, centreline_rho;
    double slip_velocity;
} FlowSummary;

/* How many doubles the figures take: a FlowSummary, and then a ProfileRow for each station of the profile. */
int figures_count(const AveragedFlow *flow);

/* Fills the figures from the sums of a batch. It is a Derivation, whose `context` is an AveragedFlow. */
void figures_derive(const void *context, const double *sums, double *figures);

/* Whether there is a profile with a wall at one end or both. */
bool figures_have_centreline(const AveragedFlow *flow);

/* Whether the flow is also a channel with no side walls, so that the profile has wall units. */
bool figures_have_wall_units(const AveragedFlow *flow);

/* Adds the members of the FlowSummary that apply to this flow, with their errors. With NULL for `figures` and
 * `errors`, the members are there and null. */
void figures_summarise(const AveragedFlow *flow, const double *figures, const double *errors, cJSON *summary);

/* Appends the heading and the rows of profiles.csv. The flow must have a profile. */
void figures_tabulate(const AveragedFlow *flow, const double *figures, const double *errors, CsvText *csv);
