/* Averages in time: wall friction from every step, and profiles from samples. */
#include <inttypes.h>
#include <math.h>

#include "host/base/log.h"
#include "host/base/memory.h"
#include "host/monitors/averages/figure_line.h"
#include "host/monitors/averages/keys.h"
#include "host/monitors/averages/moments.h"
#include "host/monitors/monitor.h"
#include "host/monitors/profiles/figures.h"
#include "host/scheme/exact_reduce.h"

static const char module_name[] = "statistics";

typedef struct {
    MonitorContext context;
    AveragedFlow flow;
    Moments moments; /* of the open batch */
    Batches batches;
    /* As of the last write. */
    double *figures, *errors; /* NULL until the record has begun */
    double until;
    int64_t samples;
} Statistics;

static size_t footprint(const Case *settings, int order, PartitionSize part) {
    const int across_y = ALL_AXES ^ 2;
    return statistics_settings(settings)->averaging ? moments_footprint(across_y, order, part) : 0;
}

static DsemStatus create(const MonitorContext *context, void **self) {
    const Case *settings = context->settings;
    if (!statistics_settings(settings)->averaging)
        return DSEM_OK;
    const Device *device = solver_device(context->solver);
    const int averaged = statistics_axes(statistics_settings(settings), context->mesh->periodic_axes);
    const int normal = profile_axis(averaged);
    Statistics *statistics = *self = NEW(Statistics, 1);
    statistics->context = *context;
    AveragedFlow *flow = &statistics->flow;
    *flow = (AveragedFlow){.gas = &settings->gas.model,
                           .von_karman = statistics_settings(settings)->von_karman,
                           .walls = walls_find(settings, device),
                           .has_profile = normal != NO_AXIS,
                           .stations = 1,
                           .moments = STATE_MOMENTS};
    if (flow->has_profile) {
        TRY(channel_create(settings, device, normal, &flow->channel));
        flow->stations = flow->channel.layers.count * device->basis.n;
        flow->moments = PROFILE_MOMENTS;
    }
    statistics->batches =
        batches_create(WALL_SUMS + flow->stations * flow->moments, statistics_settings(settings)->start,
                       statistics_settings(settings)->every, solver_clock(context->solver));
    return moments_create(context->solver, flow->has_profile ? averaged : ALL_AXES, &statistics->moments);
}

static void destroy(void *self) {
    Statistics *statistics = self;
    moments_destroy(&statistics->moments);
    batches_destroy(&statistics->batches);
    channel_destroy(&statistics->flow.channel);
    free(statistics->figures);
    free(statistics->errors);
    free(statistics);
}

static DsemStatus restore(void *self, Checkpoint *checkpoint) {
    Statistics *statistics = self;
    return moments_restore(&statistics->moments, &statistics->batches, checkpoint, module_name);
}

static DsemStatus save(void *self, Checkpoint *checkpoint) {
    const Statistics *statistics = self;
    return moments_save(&statistics->moments, &statistics->batches, checkpoint, module_name);
}

/* Adds what the elements hold to the stations of a batch. */
static DsemStatus add_device_sums(const Statistics *statistics, double *batch) {
    const AveragedFlow *flow = &statistics->flow;
    const Mesh *mesh = statistics->context.mesh;
    const int points = statistics->moments.args.sums.points;
    SCOPED double *values = NULL;
    TRY(moments_read(&statistics->moments, &values));
    SCOPED ExactSum *sums = NEW(ExactSum, flow->stations * flow->moments);
    const double *value = values;
    for (LocalIndex element = 0; element < mesh->count; element++) {
        const int first = flow->has_profile ? flow->channel.layers.layer_of[element] * points : 0;
        for (int moment = 0; moment < flow->moments; moment++)
            for (int station = first; station < first + points; station++)
                exact_add(&sums[station * flow->moments + moment], *value++);
    }
    exact_reduce_into(mesh->comm, sums, flow->stations * flow->moments, batch + WALL_SUMS);
    return DSEM_OK;
}

static void integrate_step(const Batches *batches, const Clock *clock, const BulkFlow *bulk) {
    const double weight = batches_step_weight(batches, clock);
    double *sums = batches_open(batches);
    sums[WALL_TIME] += weight;
    sums[WALL_SHEAR] += weight * bulk->wall.shear;
    sums[WALL_HEAT_FLUX] += weight * bulk->wall.heat_flux;
    sums[WALL_DENSITY] += weight * bulk->wall.density;
    sums[WALL_VISCOSITY] += weight * bulk->wall.viscosity;
    sums[WALL_MASS_FLUX] += weight * bulk->mass_flux;
}

static DsemStatus after_step(void *self) {
    Statistics *statistics = self;
    Batches *batches = &statistics->batches;
    const Clock *clock = solver_clock(statistics->context.solver);
    integrate_step(batches, clock, solver_bulk_flow(statistics->context.solver));
    const double weight = batches_take_sample(batches, clock);
    if (weight == 0)
        return DSEM_OK;
    TRY(moments_add_sample(&statistics->moments, weight));
    if (!batches_open_is_full(batches))
        return DSEM_OK;
    TRY(add_device_sums(statistics, batches_open(batches)));
    batches_close(batches);
    return moments_clear(&statistics->moments);
}

/* Stands in for the first sample in a record that is too short to hold one, and leaves no trace in it. */
static DsemStatus add_present_field(Statistics *statistics, double *batch) {
    TRY(moments_add_sample(&statistics->moments, statistics->until - statistics->batches.begins[0]));
    TRY(add_device_sums(statistics, batch));
    return moments_clear(&statistics->moments);
}

static DsemStatus write_profile(void *self, WriteOccasion occasion) {
    Statistics *statistics = self;
    const AveragedFlow *flow = &statistics->flow;
    const Batches *batches = &statistics->batches;
    const int64_t taken = batches_samples(batches);
    if (occasion == WRITE_AT_DIVERGENCE && !taken)
        return DSEM_OK;
    const double now = solver_clock(statistics->context.solver)->time;
    statistics->until = taken ? batches->last_sample : fmax(now, batches->begins[0]);
    if (!(statistics->until > batches->begins[0]))
        return DSEM_OK;
    statistics->samples = taken ? taken : 1;
    SCOPED double *pending = NEW(double, batches->width);
    TRY(taken ? add_device_sums(statistics, pending) : add_present_field(statistics, pending));
    const int count = figures_count(flow);
    statistics->figures = memory_resize(statistics->figures, count, sizeof(double));
    statistics->errors = memory_resize(statistics->errors, count, sizeof(double));
    batches_estimate(batches, pending, figures_derive, flow, count, statistics->figures, statistics->errors);
    if (!flow->has_profile)
        return DSEM_OK;
    CsvText csv = {0};
    figures_tabulate(flow, statistics->figures, statistics->errors, &csv);
    return csv_write(&csv, statistics->context.folder, "profiles.csv");
}

static void summarise(const void *self, cJSON *summary) {
    const Statistics *statistics = self;
    const StatisticsSettings *settings = statistics_settings(statistics->context.settings);
    json_set_number(summary, "statistics_start", statistics->batches.begins[0]);
    json_set_number(summary, "statistics_time", statistics->until - statistics->batches.begins[0]);
    json_set_integer(summary, "statistics_samples", statistics->samples);
    if (statistics->flow.walls.is_channel)
        json_set_number(summary, "half_height", statistics->flow.walls.half_height);
    figures_summarise(&statistics->flow, statistics->figures, statistics->errors, summary);
    if (settings->reference_re_tau > 0)
        json_set_number(summary, "reference_re_tau", settings->reference_re_tau);
    if (settings->reference_cf > 0)
        json_set_number(summary, "reference_cf", settings->reference_cf);
}

static void print(const void *self) {
    const Statistics *statistics = self;
    const AveragedFlow *flow = &statistics->flow;
    const Batches *batches = &statistics->batches;
    const StatisticsSettings *settings = statistics_settings(statistics->context.settings);
    if (!statistics->figures) {
        log_line("No averages yet: they begin at t = %g.", batches->begins[0]);
        return;
    }
    log_line("Averages over t = %g to %g, from %" PRId64 " sample%s%s%s:", batches->begins[0],
             statistics->until, statistics->samples, statistics->samples == 1 ? "" : "s",
             flow->channel.folded ? ", both halves folded" : "",
             batches->closed < BATCHES_FOR_ERRORS ? " (too few for errors)" : ", with standard errors");
    const FlowSummary *means = (const FlowSummary *)statistics->figures;
    const FlowSummary *errors = (const FlowSummary *)statistics->errors;
    const char *source = settings->reference_name;
    if (flow->walls.is_channel) {
        /* The slope leaves out the wall's density, so it stands for Re_tau only in a nearly uniform gas. */
        const bool slope_compares = fabs(means->re_tau_slope / means->re_tau - 1) < 0.05;
        if (flow->gas->inverse_reynolds > 0)
            figure_print("Re_tau", means->re_tau, errors->re_tau, source, settings->reference_re_tau);
        if (flow->walls.is_modelled)
            figure_print("u_tau", means->u_tau, errors->u_tau, NULL, 0);
        else
            figure_print("Re_tau from slope", means->re_tau_slope, errors->re_tau_slope, source,
                         slope_compares ? settings->reference_re_tau : 0);
        figure_print("c_f", means->cf, errors->cf, source, settings->reference_cf);
    } else {
        figure_print("bulk velocity", means->bulk_velocity, errors->bulk_velocity, NULL, 0);
        if (flow->walls.present)
            figure_print("wall shear", means->wall_shear, errors->wall_shear, NULL, 0);
    }
    if (flow->walls.is_modelled && figures_have_wall_units(flow))
        figure_print("slip velocity", means->slip_velocity, errors->slip_velocity, NULL, 0);
    if (figures_have_centreline(flow)) {
        figure_print("centreline u", means->centreline_u, errors->centreline_u, NULL, 0);
        figure_print("centreline T", means->centreline_temperature, errors->centreline_temperature, NULL, 0);
    }
}

const Monitor profiles_monitor = {.name = module_name,
                                  .keys = KEY_TABLES(&statistics_keys),
                                  .average_files = (const char *const[]){"profiles.csv", NULL},
                                  .footprint = footprint,
                                  .create = create,
                                  .destroy = destroy,
                                  .restore = restore,
                                  .after_step = after_step,
                                  .save = save,
                                  .write = write_profile,
                                  .summarise = summarise,
                                  .print = print};
