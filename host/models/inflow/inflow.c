#include <string.h>

#include "host/base/log.h"
#include "host/base/memory.h"
#include "host/base/points.h"
#include "host/device/device.h"
#include "host/models/inflow/amplitudes.h"
#include "host/models/inflow/keys.h"
#include "host/models/step_part.h"

enum { WARP = 32 };

typedef struct {
    InflowPhasesArgs phases;
    InflowValuesArgs values;
    int64_t item_count;
} Launch;

typedef struct {
    Device *device;
    Launch *launches; /* for each boundary, those of its fluctuating points and of its other unsteady ones */
    int launch_count;
} Inflow;

/* The size of a part does not tell which boundary a face is on, so an inlet counts as one side of a cube. */
static size_t footprint(const Case *settings, int order, PartitionSize part) {
    const double faces = fmin((double)part.boundary_faces, ceil(pow((double)part.elements, 2.0 / 3)));
    size_t point_bytes = 0;
    for (int i = 0; i < settings->boundary_count; i++) {
        const InflowSettings *inflow = inflow_of(&settings->boundaries[i]);
        if (inflow_may_fluctuate(inflow))
            point_bytes += scalar_size_of(settings) * inflow_rows(inflow->frequencies) + sizeof(int64_t);
    }
    return (size_t)faces * (order + 1) * (order + 1) * point_bytes;
}

/* Density and velocity fluctuate together, which would add to the mean mass flux. The velocity is lowered by
 * that much, so that the target is the Favre mean. */
static void mean_rows(const PointTarget *target, double rows[INFLOW_AMPLITUDES]) {
    rows[INFLOW_DENSITY] = target->mean[DENSITY];
    rows[INFLOW_PRESSURE] = target->mean[DENSITY] * target->mean[THETA];
    for (int d = 0; d < 3; d++) {
        const double components[3] = {target->axes[0][d], target->axes[1][d], target->axes[2][d]};
        rows[INFLOW_VELOCITY + d] =
            target->mean[VELOCITY + d] - target->compression * point_dot(target->stress[0], components);
        rows[INFLOW_COMPRESSION + d] = target->compression * target->axes[0][d];
    }
}

/* Takes the given state out of the rows, for the kernel to put it back as it is at each stage. */
static void relate_to_given(const PointTarget *target, double rows[INFLOW_AMPLITUDES]) {
    const double *given = target->given;
    const double speed_squared = point_dot(given + VELOCITY, given + VELOCITY);
    rows[INFLOW_DENSITY] /= given[DENSITY];
    rows[INFLOW_PRESSURE] /= given[DENSITY] * given[THETA];
    rows[INFLOW_SPEED_RATIO] = target->speed_ratio;
    for (int d = 0; d < 3; d++) {
        rows[INFLOW_VELOCITY + d] -= target->speed_ratio * given[VELOCITY + d];
        rows[INFLOW_PER_SPEED + d] = speed_squared > 0 ? given[VELOCITY + d] / speed_squared : 0;
    }
}

/* Padding repeats the last point's values, and writes nowhere. */
static DsemStatus upload_points(Device *device, InflowResponse response, const InletPoint *points,
                                size_t count, int frequency_count, const double *amplitudes, Launch *launch) {
    const int lanes = device->domain.lanes;
    const size_t group = lanes > 1 ? lanes : WARP;
    const size_t padded = (count + group - 1) / group * group;
    const size_t rows = inflow_rows(frequency_count);
    SCOPED void *values = memory_allocate(padded * rows, device->scalar_size);
    SCOPED int64_t *places = NEW(int64_t, padded);
    for (size_t i = 0; i < padded; i++) {
        const size_t point = i < count ? i : count - 1;
        double means[INFLOW_AMPLITUDES] = {0};
        mean_rows(&points[point].target, means);
        if (response.is_unsteady)
            relate_to_given(&points[point].target, means);
        places[i] = i < count ? points[i].place : -1;
        for (size_t row = 0; row < rows; row++)
            scalar_set(values, device->scalar_size, (i / group * rows + row) * group + i % group,
                       row < INFLOW_AMPLITUDES
                           ? means[row]
                           : amplitudes[point * 6 * frequency_count + row - INFLOW_AMPLITUDES]);
    }
    const void *copy = NULL;
    *launch = (Launch){
        .values = {.frequency_count = frequency_count, .group_size = (int)group, .response = response},
        .item_count = (int64_t)padded / lanes};
    TRY(device_copy_of(device, places, padded * sizeof(int64_t), &copy));
    launch->values.places = copy;
    return device_copy_of(device, values, padded * rows * device->scalar_size, &launch->values.values);
}

/* Points with no fluctuations are written once, unless the given state changes. */
static DsemStatus load(Inflow *inflow, const Inlet *inlet, const Waves *waves, const double *amplitudes) {
    Device *device = inflow->device;
    const InflowResponse response = inlet->target->response;
    if (inlet->count > inlet->fluctuating_count) {
        Launch calm;
        TRY(upload_points(device, response, inlet->points + inlet->fluctuating_count,
                          inlet->count - inlet->fluctuating_count, 0, amplitudes, &calm));
        if (response.is_unsteady)
            inflow->launches[inflow->launch_count++] = calm;
        else
            TRY(device_launch_items(device, KERNEL_inflow_values, &calm.values, calm.item_count));
    }
    if (inlet->fluctuating_count == 0)
        return DSEM_OK;
    Launch *launch = &inflow->launches[inflow->launch_count++];
    const size_t count = waves->frequency_count;
    const void *frequencies = NULL;
    TRY(upload_points(device, response, inlet->points, inlet->fluctuating_count, (int)count, amplitudes,
                      launch));
    TRY(device_copy_of(device, waves->frequencies, count * sizeof(double), &frequencies));
    TRY(device_allocate(device, 2 * count * device->scalar_size, &launch->phases.phases));
    launch->phases.frequencies = frequencies;
    launch->values.phases = launch->phases.phases;
    return DSEM_OK;
}

static DsemStatus add_inlet(Inflow *inflow, const Inlet *inlet) {
    Waves waves = waves_create(inlet);
    SCOPED double *amplitudes = NEW(double, inlet->fluctuating_count * 6 * waves.frequency_count);
    DsemStatus status = waves.frequency_count ? amplitudes_create(inlet, &waves, amplitudes) : DSEM_OK;
    if (status == DSEM_OK)
        status = failure_agree(inflow->device->comm, load(inflow, inlet, &waves, amplitudes));
    waves_destroy(&waves);
    return status;
}

static DsemStatus add_boundary(const Case *settings, Inflow *inflow, int boundary) {
    const Device *device = inflow->device;
    InflowTarget target;
    Inlet inlet = {0};
    DsemStatus status =
        inflow_target_create(settings, device->conditions[boundary], device->mesh, &device->axes, &target);
    for (int i = 0; i < COUNT_OF(target.descriptions); i++)
        if (target.descriptions[i])
            log_line("inflow `%s`: %s", device->mesh->boundaries[boundary].name, target.descriptions[i]);
    if (status == DSEM_OK && target.response.is_unsteady)
        log_line("inflow `%s`: the mean follows t; any eddies have the frequencies of t = %.6g, and stresses "
                 "that %s",
                 device->mesh->boundaries[boundary].name, target.time,
                 target.response.scales_fluctuations ? "follow the speed squared" : "stay as they are then");
    if (status == DSEM_OK)
        status = inlet_create(&target, device, boundary, &inlet);
    if (status == DSEM_OK)
        status = add_inlet(inflow, &inlet);
    free(inlet.points);
    inflow_target_destroy(&target);
    return status;
}

static DsemStatus create(const Case *settings, Device *device, void **self) {
    for (int boundary = 0; boundary < device->mesh->boundary_count; boundary++) {
        if (!inflow_of(device->conditions[boundary])->is_on)
            continue;
        if (!*self) {
            Inflow *inflow = *self = NEW(Inflow, 1);
            *inflow = (Inflow){.device = device, .launches = NEW(Launch, 2 * device->mesh->boundary_count)};
        }
        TRY(add_boundary(settings, *self, boundary));
    }
    return DSEM_OK;
}

static void destroy(void *self) {
    Inflow *inflow = self;
    free(inflow->launches);
    free(inflow);
}

static DsemStatus boundaries(void *self, double stage_time) {
    const Inflow *inflow = self;
    for (const Launch *launch = inflow->launches; launch < inflow->launches + inflow->launch_count;
         launch++) {
        InflowPhasesArgs phases = launch->phases;
        phases.stage_time = stage_time;
        TRY(device_launch_items(inflow->device, KERNEL_inflow_phases, &phases,
                                launch->values.frequency_count));
        TRY(device_launch_items(inflow->device, KERNEL_inflow_values, &launch->values, launch->item_count));
    }
    return DSEM_OK;
}

const StepPart inflow_part = {.keys = KEY_TABLES(&inflow_keys),

                              .footprint = footprint,
                              .create = create,
                              .destroy = destroy,
                              .boundaries = boundaries};
