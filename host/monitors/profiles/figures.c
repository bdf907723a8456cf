#include "host/monitors/profiles/figures.h"

#include <math.h>

#include "host/base/memory.h"
#include "host/monitors/averages/figure_line.h"
#include "host/monitors/averages/moments.h"
#include "host/monitors/profiles/profile_row.h"

typedef struct {
    const char *name;
    size_t index;
    int needs;
} Figure;

#define COLUMN(name, needs) {#name, offsetof(ProfileRow, name) / sizeof(double), (needs)},
static const Figure columns[] = {PROFILE_COLUMNS(COLUMN)};

#define MEMBER(name, needs)                                                                                  \
    { #name, offsetof(FlowSummary, name) / sizeof(double), (needs) }
static const Figure members[] = {
    MEMBER(re_tau, NEEDS_CHANNEL | NEEDS_VISCOSITY),
    MEMBER(re_tau_slope, NEEDS_CHANNEL | NEEDS_RESOLVED_WALLS),
    MEMBER(cf, NEEDS_CHANNEL),
    MEMBER(u_tau, NEEDS_CHANNEL),
    MEMBER(wall_shear, NEEDS_WALLS),
    MEMBER(wall_heat_flux, NEEDS_WALLS),
    MEMBER(wall_density, NEEDS_WALLS),
    MEMBER(bulk_density, NEEDS_NOTHING),
    MEMBER(bulk_velocity, NEEDS_NOTHING),
    MEMBER(centreline_u, NEEDS_CENTRELINE),
    MEMBER(centreline_temperature, NEEDS_CENTRELINE),
    MEMBER(centreline_rho, NEEDS_CENTRELINE),
    MEMBER(slip_velocity, NEEDS_WALL_UNITS | NEEDS_MODELLED_WALLS),
};

enum {
    SUMMARY_WIDTH = sizeof(FlowSummary) / sizeof(double),
    ROW_WIDTH = sizeof(ProfileRow) / sizeof(double)
};

bool figures_have_centreline(const AveragedFlow *flow) {
    const ProfileEnds *ends = &flow->channel.ends;
    return flow->has_profile && (ends->is_wall[0] || ends->is_wall[1]);
}

bool figures_have_wall_units(const AveragedFlow *flow) {
    return figures_have_centreline(flow) && flow->walls.is_channel && !flow->channel.ends.has_sides;
}

static bool applies(const AveragedFlow *flow, const Figure *figure) {
    const int offered = (flow->gas->inverse_reynolds > 0 ? NEEDS_VISCOSITY : 0) |
                        (flow->walls.present ? NEEDS_WALLS : 0) |
                        (flow->walls.is_channel ? NEEDS_CHANNEL : 0) |
                        (figures_have_wall_units(flow) ? NEEDS_WALL_UNITS : 0) |
                        (isnan(flow->channel.ends.temperature) ? 0 : NEEDS_WALL_TEMPERATURE) |
                        (figures_have_centreline(flow) ? NEEDS_CENTRELINE : 0) |
                        (flow->walls.is_modelled ? NEEDS_MODELLED_WALLS : NEEDS_RESOLVED_WALLS);
    return !(figure->needs & ~offered);
}

/* The figures keep both halves of a folded channel, as the centreline needs them. */
int figures_count(const AveragedFlow *flow) {
    return SUMMARY_WIDTH + (flow->has_profile ? flow->stations * ROW_WIDTH : 0);
}

static double station_coordinate(const AveragedFlow *flow, int station) {
    const Layers *layers = &flow->channel.layers;
    return layers->layers[station / layers->n].stations[station % layers->n];
}

static double bulk_density(const AveragedFlow *flow, const double *stations) {
    double mass = 0;
    double volume = 0;
    for (int station = 0; station < flow->stations; station++) {
        mass += stations[station * flow->moments + MOMENT_DENSITY];
        volume += stations[station * flow->moments + MOMENT_WEIGHT];
    }
    return mass / volume;
}

static void derive_rows(const AveragedFlow *flow, const double *stations, ProfileRow *rows) {
    const int normal = flow->channel.layers.axis;
    for (int station = 0; station < flow->stations; station++) {
        const double *own = stations + (size_t)station * PROFILE_MOMENTS;
        const double *image = stations + (size_t)(flow->stations - 1 - station) * PROFILE_MOMENTS;
        double sums[PROFILE_MOMENTS];
        for (int moment = 0; moment < PROFILE_MOMENTS; moment++) {
            const double mirrored = moment_is_odd(moment, normal) ? -image[moment] : image[moment];
            sums[moment] = own[moment] + (flow->channel.folded ? mirrored : 0);
        }
        rows[station] = profile_row_of(flow->gas, &flow->channel, sums);
    }
}

/* Works inwards from each wall, over the stations that are nearer to it. */
static void add_wall_units(const AveragedFlow *flow, const WallMeans *wall, ProfileRow *rows) {
    const Channel *channel = &flow->channel;
    for (int end = 0; end < 2; end++) {
        const ProfileRow *nearer = NULL;
        for (int i = 0; channel->ends.is_wall[end] && i < flow->stations; i++) {
            const int station = end ? flow->stations - 1 - i : i;
            const double coordinate = station_coordinate(flow, station);
            const double distance =
                end ? channel_upper(channel) - coordinate : coordinate - channel_lower(channel);
            if (distance > channel_wall_distance(channel, coordinate))
                break;
            profile_row_add_wall_units(flow->gas, channel, wall, distance, nearer, &rows[station]);
            const double slope = end ? -rows[station].shear_rate : rows[station].shear_rate;
            rows[station].phi =
                flow->von_karman * distance * slope / copysign(friction_velocity(wall), wall->shear);
            nearer = &rows[station];
        }
    }
}

/* Only temperature, rho and u, which is along the stream. */
static ProfileRow means_at(const Channel *channel, const ProfileRow *rows, double coordinate) {
    ProfileRow means = {0};
    double weights[MAX_N] = {0};
    const int layer = layers_locate(&channel->layers, coordinate, weights);
    for (int i = 0; layer >= 0 && i < channel->layers.n; i++) {
        const ProfileRow *row = &rows[layer * channel->layers.n + i];
        means.u += weights[i] * profile_row_speed(channel, row);
        means.temperature += weights[i] * row->temperature;
        means.rho += weights[i] * row->rho;
    }
    return means;
}

static void add_centreline(const AveragedFlow *flow, const ProfileRow *rows, FlowSummary *summary) {
    const Channel *channel = &flow->channel;
    const double lower = channel->ends.is_wall[0] ? channel_upper(channel) : channel_lower(channel);
    const double upper = channel->ends.is_wall[1] ? channel_lower(channel) : channel_upper(channel);
    const ProfileRow centre = means_at(channel, rows, (lower + upper) / 2);
    summary->centreline_u = centre.u;
    summary->centreline_temperature = centre.temperature;
    summary->centreline_rho = centre.rho;
}

static double slip_velocity(const Channel *channel, const ProfileRow *rows) {
    const bool *is_wall = channel->ends.is_wall;
    const double lower = is_wall[0] ? means_at(channel, rows, channel_lower(channel)).u : 0;
    const double upper = is_wall[1] ? means_at(channel, rows, channel_upper(channel)).u : 0;
    return (lower + upper) / (is_wall[0] + is_wall[1]);
}

void figures_derive(const void *context, const double *sums, double *figures) {
    const AveragedFlow *flow = context;
    const WallMeans wall = {.shear = sums[WALL_SHEAR] / sums[WALL_TIME],
                            .heat_flux = sums[WALL_HEAT_FLUX] / sums[WALL_TIME],
                            .density = sums[WALL_DENSITY] / sums[WALL_TIME],
                            .viscosity = sums[WALL_VISCOSITY] / sums[WALL_TIME]};
    const double density = bulk_density(flow, sums + WALL_SUMS);
    const double velocity = sums[WALL_MASS_FLUX] / sums[WALL_TIME] / density;
    FlowSummary *summary = (FlowSummary *)figures;
    *summary = (FlowSummary){.bulk_density = density,
                             .bulk_velocity = velocity,
                             .wall_shear = wall.shear,
                             .wall_heat_flux = wall.heat_flux,
                             .wall_density = wall.density,
                             .u_tau = friction_velocity(&wall),
                             .re_tau = friction_reynolds(flow->gas, &flow->walls, &wall),
                             .re_tau_slope = friction_reynolds_from_slope(flow->gas, &flow->walls, &wall),
                             .cf = friction_coefficient(&wall, density, velocity)};
    if (!flow->has_profile)
        return;
    ProfileRow *rows = (ProfileRow *)(figures + SUMMARY_WIDTH);
    derive_rows(flow, sums + WALL_SUMS, rows);
    if (figures_have_wall_units(flow)) {
        add_wall_units(flow, &wall, rows);
        summary->slip_velocity = slip_velocity(&flow->channel, rows);
    }
    if (figures_have_centreline(flow))
        add_centreline(flow, rows, summary);
}

void figures_summarise(const AveragedFlow *flow, const double *figures, const double *errors,
                       cJSON *summary) {
    for (int i = 0; i < COUNT_OF(members); i++) {
        if (!applies(flow, &members[i]))
            continue;
        figure_summarise(summary, members[i].name, figures ? figures[members[i].index] : (double)NAN,
                         errors ? errors[members[i].index] : (double)NAN);
    }
}

void figures_tabulate(const AveragedFlow *flow, const double *figures, const double *errors, CsvText *csv) {
    csv_words(csv, (char[]){axis_letter(flow->channel.layers.axis), '\0'});
    for (int i = 0; i < COUNT_OF(columns); i++)
        if (applies(flow, &columns[i]))
            csv_name_with_error(csv, columns[i].name);
    csv_end_row(csv);

    const int rows = flow->channel.folded ? (flow->stations + 1) / 2 : flow->stations;
    for (int station = 0; station < rows; station++) {
        const size_t first = SUMMARY_WIDTH + (size_t)station * ROW_WIDTH;
        csv_number(csv, station_coordinate(flow, station));
        for (int i = 0; i < COUNT_OF(columns); i++) {
            if (!applies(flow, &columns[i]))
                continue;
            csv_number(csv, figures[first + columns[i].index]);
            csv_number(csv, errors[first + columns[i].index]);
        }
        csv_end_row(csv);
    }
}
