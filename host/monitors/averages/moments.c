#include "host/monitors/averages/moments.h"

#include <math.h>

#include "host/base/memory.h"
#include "host/device/fields.h"

int profile_axis(int averaged) {
    for (int axis = 0; axis < 3; axis++)
        if ((averaged ^ ALL_AXES) == 1 << axis)
            return axis;
    return NO_AXIS;
}

static int moment_count(int averaged) {
    return profile_axis(averaged) == NO_AXIS ? STATE_MOMENTS : PROFILE_MOMENTS;
}

static int points_left(int averaged, int n) {
    int points = 1;
    for (int axis = 0; axis < 3; axis++)
        points *= (averaged >> axis & 1) ? 1 : n;
    return points;
}

/* As in "order 6 along x z". Free it. */
static char *layout_of(const Moments *moments) {
    const int averaged = moments->args.averaged;
    return text_format("order %d%s%s%s%s", solver_device(moments->solver)->basis.order,
                       averaged ? " along" : "", (averaged & 1) ? " x" : "", (averaged & 2) ? " y" : "",
                       (averaged & 4) ? " z" : "");
}

size_t moments_footprint(int averaged, int order, PartitionSize part) {
    return sizeof(double) * part.elements * moment_count(averaged) * points_left(averaged, order + 1);
}

DsemStatus moments_create(Solver *solver, int averaged, Moments *moments) {
    Device *device = solver_device(solver);
    *moments = (Moments){.solver = solver, .args = {.averaged = averaged, .normal = profile_axis(averaged)}};
    if (moments->args.normal != NO_AXIS)
        stream_across(&device->axes, moments->args.normal, moments->args.stream);
    return failure_agree(device->comm,
                         field_create(device, moment_count(averaged), points_left(averaged, device->basis.n),
                                      true, &moments->args.sums));
}

void moments_destroy(Moments *moments) {
    if (moments->args.sums.data)
        device_release(solver_device(moments->solver), moments->args.sums.data);
    *moments = (Moments){0};
}

DsemStatus moments_add_sample(Moments *moments, double weight) {
    Device *device = solver_device(moments->solver);
    moments->args.weight = weight;
    if (moments->args.normal == NO_AXIS)
        return failure_agree(device->comm, device_launch(device, KERNEL_state_moments, &moments->args, 0));
    TRY(solver_share_faces(moments->solver));
    const int scratch = line_sums_scratch(device->basis.n, PROFILE_MOMENTS, device->scalar_size);
    return failure_agree(device->comm,
                         device_launch(device, KERNEL_profile_moments, &moments->args, scratch));
}

DsemStatus moments_clear(Moments *moments) {
    Device *device = solver_device(moments->solver);
    return failure_agree(device->comm, field_clear(device, &moments->args.sums));
}

static int64_t element_width(const Moments *moments) {
    return (int64_t)moments->args.sums.variables * moments->args.sums.points;
}

DsemStatus moments_read(const Moments *moments, double **sums) {
    Device *device = solver_device(moments->solver);
    *sums = NEW(double, device->mesh->count *element_width(moments));
    return failure_agree(device->comm, field_read(device, &moments->args.sums, *sums));
}

DsemStatus moments_save(const Moments *moments, const Batches *batches, Checkpoint *checkpoint,
                        const char *name) {
    SCOPED char *layout = layout_of(moments);
    TRY(batches_save(batches, checkpoint, name, layout));
    if (batches->open_samples == 0)
        return DSEM_OK;
    SCOPED char *sums_name = text_format("%s/moments", name);
    SCOPED double *sums = NULL;
    TRY(moments_read(moments, &sums));
    return checkpoint_write_elements(checkpoint, sums_name, element_width(moments), sums);
}

DsemStatus moments_restore(Moments *moments, Batches *batches, Checkpoint *checkpoint, const char *name) {
    SCOPED char *layout = layout_of(moments);
    TRY(batches_restore(batches, checkpoint, name, layout));
    if (batches->open_samples == 0)
        return DSEM_OK;
    Device *device = solver_device(moments->solver);
    SCOPED char *sums_name = text_format("%s/moments", name);
    SCOPED double *sums = NEW(double, device->mesh->count *element_width(moments));
    TRY(checkpoint_read_elements(checkpoint, sums_name, element_width(moments), sums));
    return failure_agree(device->comm, field_write(device, &moments->args.sums, sums));
}

/* Rounding can leave the variance of a steady value just below zero. */
static double deviation(double mean_square, double mean) {
    return sqrt(fmax(0, mean_square - mean * mean));
}

void moments_to_means(const Gas *gas, const double *sums, double *means) {
    const double weight = sums[MOMENT_WEIGHT];
    const double mass = sums[MOMENT_DENSITY];
    const double theta = sums[MOMENT_PRESSURE] / mass;
    double *velocity = means + MEAN_VELOCITY;
    for (int axis = 0; axis < 3; axis++) {
        velocity[axis] = sums[MOMENT_MOMENTUM + axis] / mass;
        means[MEAN_TEMPERATURE_FLUX + axis] =
            gas->temperature_per_theta *
            (sums[MOMENT_PRESSURE_VELOCITY + axis] / mass - theta * velocity[axis]);
    }
    for (int i = 0; i < TENSOR_VALUES; i++) {
        const double stress =
            sums[MOMENT_MOMENTUM_FLUX + i] / mass - velocity[tensor_row(i)] * velocity[tensor_column(i)];
        means[MEAN_STRESS + i] = i < 3 ? fmax(0, stress) : stress;
    }
    means[MEAN_DENSITY] = mass / weight;
    means[MEAN_PRESSURE] = sums[MOMENT_PRESSURE] / weight;
    means[MEAN_TEMPERATURE] = gas->temperature_per_theta * theta;
    means[MEAN_DENSITY_RMS] = deviation(sums[MOMENT_DENSITY_SQUARED] / weight, means[MEAN_DENSITY]);
    means[MEAN_PRESSURE_RMS] = deviation(sums[MOMENT_PRESSURE_SQUARED] / weight, means[MEAN_PRESSURE]);
    means[MEAN_TEMPERATURE_RMS] =
        gas->temperature_per_theta * deviation(sums[MOMENT_PRESSURE_THETA] / mass, theta);
}

bool moment_is_odd(int moment, int normal) {
    const int component = moment - MOMENT_MOMENTUM_FLUX;
    if (component >= 0 && component < TENSOR_VALUES)
        return (tensor_row(component) == normal) != (tensor_column(component) == normal);
    return moment == MOMENT_MOMENTUM + normal || moment == MOMENT_PRESSURE_VELOCITY + normal ||
           moment == MOMENT_VELOCITY + normal || moment >= MOMENT_SHEAR_RATE;
}
