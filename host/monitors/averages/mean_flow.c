#include "host/monitors/averages/mean_flow.h"

#include "host/base/memory.h"
#include "host/mesh/geometry/columns.h"
#include "host/mesh/geometry/layers.h"
#include "host/monitors/averages/keys.h"
#include "host/monitors/averages/moments.h"

struct MeanFlow {
    MonitorContext context;
    const char *name;
    int axis; /* that is averaged along, or NO_AXIS */
    Moments moments;
    Batches samples; /* one batch, never closed, which only keeps the time */
};

/* The bit of the averaged axis if there is just one, or 0. */
static int single_axis(const Case *settings, int periodic_axes) {
    const int axes = statistics_axes(statistics_settings(settings), periodic_axes);
    return (axes & (axes - 1)) ? 0 : axes;
}

size_t mean_flow_footprint(const Case *settings, int order, PartitionSize part) {
    return moments_footprint(single_axis(settings, 0), order, part);
}

DsemStatus mean_flow_create(const MonitorContext *context, MeanFlow **flow) {
    return mean_flow_create_named(context, "mean_flow", flow);
}

DsemStatus mean_flow_create_named(const MonitorContext *context, const char *name, MeanFlow **flow) {
    const StatisticsSettings *settings = statistics_settings(context->settings);
    const int averaged = single_axis(context->settings, context->mesh->periodic_axes);
    *flow = NEW(MeanFlow, 1);
    **flow = (MeanFlow){
        .context = *context,
        .name = name,
        .axis = averaged ? averaged / 2 : NO_AXIS,
        .samples = batches_create(0, settings->start, settings->every, solver_clock(context->solver))};
    if (averaged && columns_check(context->mesh, (*flow)->axis) != DSEM_OK) {
        SCOPED char *reason = text_format("%s", failure_message());
        return key_reject(&settings->header, "average",
                          "mean fields averaged along %c need a mesh that is extruded along it, but %s. Set "
                          "`average = none` to average in time alone.",
                          axis_letter((*flow)->axis), reason);
    }
    return moments_create(context->solver, averaged, &(*flow)->moments);
}

void mean_flow_destroy(MeanFlow *flow) {
    if (!flow)
        return;
    moments_destroy(&flow->moments);
    batches_destroy(&flow->samples);
    free(flow);
}

DsemStatus mean_flow_restore(MeanFlow *flow, Checkpoint *checkpoint) {
    return moments_restore(&flow->moments, &flow->samples, checkpoint, flow->name);
}

DsemStatus mean_flow_save(MeanFlow *flow, Checkpoint *checkpoint) {
    return moments_save(&flow->moments, &flow->samples, checkpoint, flow->name);
}

DsemStatus mean_flow_after_step(MeanFlow *flow) {
    const double weight = batches_take_sample(&flow->samples, solver_clock(flow->context.solver));
    return weight > 0 ? moments_add_sample(&flow->moments, weight) : DSEM_OK;
}

double mean_flow_duration(const MeanFlow *flow) {
    return batches_duration(&flow->samples);
}

/* Where the sums of a solution point are kept. */
static int kept_point(int axis, int n, int point) {
    if (axis == NO_AXIS)
        return point;
    const int step = (int[]){1, n, n * n}[axis];
    return point % step + point / (step * n) * step;
}

DsemStatus mean_flow_read(MeanFlow *flow, double *values) {
    const Mesh *mesh = flow->context.mesh;
    const int n = solver_device(flow->context.solver)->basis.n;
    const int kept = flow->moments.args.sums.points;
    SCOPED double *sums = NULL;
    TRY(moments_read(&flow->moments, &sums));
    if (flow->axis != NO_AXIS)
        columns_sum(mesh, flow->axis, STATE_MOMENTS * kept, sums);
    for (size_t element = 0; element < (size_t)mesh->count; element++)
        for (int point = 0; point < n * n * n; point++) {
            double own[STATE_MOMENTS];
            double means[MEAN_VALUES];
            for (int moment = 0; moment < STATE_MOMENTS; moment++)
                own[moment] =
                    sums[(element * STATE_MOMENTS + moment) * kept + kept_point(flow->axis, n, point)];
            moments_to_means(&flow->context.settings->gas.model, own, means);
            for (int value = 0; value < MEAN_VALUES; value++)
                values[(element * MEAN_VALUES + value) * n * n * n + point] = means[value];
        }
    return DSEM_OK;
}
