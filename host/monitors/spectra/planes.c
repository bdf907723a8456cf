#include "host/monitors/spectra/planes.h"

#include "host/base/memory.h"
#include "host/monitors/averages/keys.h"
#include "host/monitors/averages/moments.h"
#include "host/monitors/spectra/keys.h"

static const char key[] = "spectra_heights";

static DsemStatus find_shape(Planes *planes) {
    const Case *settings = planes->context.settings;
    const Mesh *mesh = planes->context.mesh;
    const Device *device = solver_device(planes->context.solver);
    const int normal = profile_axis(statistics_axes(statistics_settings(settings), mesh->periodic_axes));
    if (normal == NO_AXIS)
        return key_reject(&statistics_settings(settings)->header, key,
                          "planes need two axes to average along. Add, for example, `average = x z`.");
    TRY(channel_create(settings, device, normal, &planes->channel));
    GlobalIndex product = planes->channel.layers.count;
    for (int i = 0; i < 2; i++) {
        TRY(uniform_axis_create(settings, mesh, &device->basis, i + (i >= normal), key, &planes->axes[i]));
        product *= planes->axes[i].layers.count;
    }
    return require_full_box(settings, mesh, product, key);
}

/* interpolation: [plane][n] */
static DsemStatus find_cuts(Planes *planes, double *interpolation) {
    const SpectraSettings *settings = spectra_settings(planes->context.settings);
    const Device *device = solver_device(planes->context.solver);
    const Channel *channel = &planes->channel;
    for (int plane = 0; plane < planes->plane_count; plane++) {
        const double height = settings->spectra_heights.values[plane % planes->height_count];
        const double image = channel_lower(channel) + channel_upper(channel) - height;
        const int layer = layers_locate(&channel->layers, plane < planes->height_count ? height : image,
                                        interpolation + (size_t)plane * device->basis.n);
        if (layer < 0)
            return key_reject(
                &settings->header, key, "%g is outside the mesh. Give values of %c from %g to %g.", height,
                axis_letter(channel->layers.axis), channel_lower(channel), channel_upper(channel));
        const size_t most = (size_t)planes->cut_count + device->mesh->count;
        planes->cuts = memory_resize(planes->cuts, most, sizeof(PlaneCut));
        planes->cut_elements = memory_resize(planes->cut_elements, most, sizeof(LocalIndex));
        for (LocalIndex element = 0; element < device->mesh->count; element++)
            if (channel->layers.layer_of[element] == layer) {
                planes->cuts[planes->cut_count] = (PlaneCut){device->positions[element], plane};
                planes->cut_elements[planes->cut_count++] = element;
            }
    }
    return DSEM_OK;
}

static int64_t device_values(const Planes *planes) {
    const int n = planes->channel.layers.n;
    return (int64_t)planes->cut_count * n * n * VARIABLES;
}

static DsemStatus place_on_device(Planes *planes, const double *interpolation) {
    Device *device = solver_device(planes->context.solver);
    const void *cuts = NULL;
    const void *weights = NULL;
    void *values = NULL;
    if (planes->cut_count == 0)
        return DSEM_OK;
    TRY(device_copy_of(device, planes->cuts, sizeof(PlaneCut) * planes->cut_count, &cuts));
    TRY(device_copy_of(device, interpolation, sizeof(double) * planes->plane_count * device->basis.n,
                       &weights));
    TRY(device_allocate(device, sizeof(double) * device_values(planes), &values));
    planes->args = (PlaneValuesArgs){cuts, weights, values, planes->channel.layers.axis};
    return DSEM_OK;
}

DsemStatus planes_create(const MonitorContext *context, Planes *planes) {
    *planes = (Planes){.context = *context,
                       .height_count = spectra_settings(context->settings)->spectra_heights.count};
    TRY(find_shape(planes));
    planes->plane_count = planes->height_count * (planes->channel.folded ? 2 : 1);
    SCOPED double *interpolation = NEW(double, planes->plane_count *MAX_N);
    TRY(find_cuts(planes, interpolation));
    const size_t side = planes->axes[0].element_points;
    planes->sampled = NEW(double, planes->cut_count *side *side *VARIABLES);
    return failure_agree(context->mesh->comm, place_on_device(planes, interpolation));
}

void planes_destroy(Planes *planes) {
    channel_destroy(&planes->channel);
    uniform_axis_destroy(&planes->axes[0]);
    uniform_axis_destroy(&planes->axes[1]);
    free(planes->cuts);
    free(planes->cut_elements);
    free(planes->sampled);
}

static DsemStatus read_cuts(const Planes *planes, double *values) {
    Device *device = solver_device(planes->context.solver);
    if (planes->cut_count == 0)
        return DSEM_OK;
    TRY(device_launch_items(device, KERNEL_plane_values, &planes->args, device_values(planes)));
    return device_download(device, values, planes->args.values, sizeof(double) * device_values(planes));
}

DsemStatus planes_sample(Planes *planes) {
    const Basis *basis = &solver_device(planes->context.solver)->basis;
    const int n = basis->n;
    const int side = planes->axes[0].element_points;
    SCOPED double *values = NEW(double, device_values(planes));
    TRY_ALL(planes->context.mesh->comm, read_cuts(planes, values));
    double matrix[LAGRANGE_MAX_POINTS * MAX_N];
    SCOPED double *halfway = NEW(double, side *n *VARIABLES);
    lagrange_interpolation(n, basis->solution, side, planes->axes[0].coordinates, matrix);
    for (size_t cut = 0; cut < (size_t)planes->cut_count; cut++) {
        tensor_apply(matrix, side, 0, (int[]){n, n, 1}, VARIABLES, values + cut * n * n * VARIABLES, halfway);
        tensor_apply(matrix, side, 1, (int[]){side, n, 1}, VARIABLES, halfway,
                     planes->sampled + cut * side * side * VARIABLES);
    }
    return DSEM_OK;
}

Grid planes_grid(const Planes *planes, int variable) {
    const UniformAxis *axes = planes->axes;
    const int side = axes[0].element_points;
    const size_t count = (size_t)planes->cut_count * side * side;
    const Grid grid = {.comm = planes->context.mesh->comm,
                       .size = {axes[0].points, axes[1].points, planes->plane_count},
                       .count = count,
                       .values = NEW(GridValue, count)};
    for (size_t i = 0; i < count; i++) {
        int at[3];
        grid_point((int[]){side, side, planes->cut_count}, (GlobalIndex)i, at);
        for (int axis = 0; axis < 2; axis++)
            at[axis] += side * axes[axis].layers.layer_of[planes->cut_elements[at[2]]];
        at[2] = planes->cuts[at[2]].plane;
        grid.values[i] = (GridValue){grid_index(grid.size, at),
                                     flow_variable(&planes->context.settings->gas.model, variable,
                                                   planes->sampled + i * VARIABLES, 1)};
    }
    return grid;
}
