#include "host/shock/shock.h"

#include <math.h>

#include "host/base/memory.h"
#include "host/device/fields.h"

typedef struct {
    Device *device;
    bool has_viscosity, has_limiter;
    ShockSensorArgs sensor;
    ShockSpeedArgs speed;
    CornerSlot *corners[2]; /* spreading reads one and writes the other */
    PositivityArgs positivity;
} Capturing;

static bool has_viscosity(const Case *settings) {
    return settings->shock.type == SHOCK_ENTROPY_VISCOSITY;
}

static size_t footprint(const Case *settings, int order, PartSize part) {
    if (!has_viscosity(settings))
        return 0;
    const size_t n = order + 1;
    const size_t slots = SIDES * part.elements + part.halo_faces + part.boundary_faces;
    return part.elements * n * n * n * scalar_size_of(settings) + 2 * slots * sizeof(CornerSlot);
}

static double lebesgue_constant(const Basis *basis) {
    double largest = 0;
    for (int m = 0; m <= basis->n; m++) {
        double sum = 0;
        for (int i = 0; i < basis->n; i++)
            sum += fabs(basis->to_flux[m * basis->n + i]);
        largest = fmax(largest, sum);
    }
    return largest;
}

static DsemStatus create_viscosity(const ShockSettings *settings, Capturing *capturing) {
    Device *device = capturing->device;
    const Basis *basis = &device->basis;
    for (int i = 0; i < COUNT_OF(capturing->corners); i++)
        TRY(device_allocate(device, device->slot_count * sizeof(CornerSlot),
                            (void **)&capturing->corners[i]));
    capturing->sensor = (ShockSensorArgs){.sensitivity = settings->sensitivity,
                                          .compression = settings->compression,
                                          .cap = settings->cap,
                                          .ducros = settings->ducros,
                                          .corners = capturing->corners[0]};
    TRY(device_slope_matrix(device, &capturing->sensor.slope));
    const void *coordinates = NULL;
    TRY(device_copy_of(device, basis->solution, basis->n * sizeof(double), &coordinates));
    capturing->speed = (ShockSpeedArgs){capturing->corners[0], coordinates};

    const Gas *gas = &device->model.gas;
    Shock *shock = &device->model.shock;
    shock->conduction = gas->heat_capacity / settings->prandtl;
    shock->stiffness = fmax(1, gas->gamma / settings->prandtl);
    return field_create(device, 1, device->state.points, false, &shock->speed);
}

static DsemStatus create(const Case *settings, Device *device, void **self) {
    if (!has_viscosity(settings) && !shock_keeps_positive(&settings->shock))
        return DSEM_OK;
    Capturing *capturing = *self = NEW(Capturing, 1);
    *capturing = (Capturing){.device = device,
                             .has_viscosity = has_viscosity(settings),
                             .has_limiter = shock_keeps_positive(&settings->shock),
                             .positivity = {settings->shock.floor, lebesgue_constant(&device->basis)}};
    return capturing->has_viscosity ? create_viscosity(&settings->shock, capturing) : DSEM_OK;
}

static DsemStatus limit(void *self) {
    const Capturing *capturing = self;
    if (!capturing->has_limiter)
        return DSEM_OK;
    return device_launch(capturing->device, KERNEL_positivity, &capturing->positivity,
                         flux_states_scratch(capturing->device->basis.n));
}

/* Before the clock, which must know the viscosity to plan the step. */
static DsemStatus find_viscosity(void *self) {
    const Capturing *capturing = self;
    if (!capturing->has_viscosity)
        return DSEM_OK;
    Device *device = capturing->device;
    const Model *model = &device->model;
    TRY(device->table->exchange(device->backend, model->face_states));
    TRY(device_launch(device, KERNEL_shock_sensor, &capturing->sensor,
                      SENSOR_ROWS * model->stride + flux_states_scratch(model->n)));
    for (int from = 0; from < COUNT_OF(capturing->corners); from++) {
        const ShockSpreadArgs args = {capturing->corners[from], capturing->corners[1 - from]};
        TRY(device->table->exchange_corners(device->backend, capturing->corners[from]));
        TRY(device_launch_items(device, KERNEL_shock_spread, &args,
                                (int64_t)ELEMENT_CORNERS * model->pack_count * model->lanes));
    }
    TRY(device->table->exchange_corners(device->backend, capturing->corners[0]));
    return device_launch(device, KERNEL_shock_speed, &capturing->speed, ELEMENT_CORNERS);
}

/* A checkpoint may come from a run without the limiter. One from a run with it passes unchanged. */
static DsemStatus start(void *self, Checkpoint *past) {
    (void)past;
    TRY(limit(self));
    return find_viscosity(self);
}

const StepPart shock_part = {.footprint = footprint,
                             .diffuses = has_viscosity,
                             .create = create,
                             .destroy = free,
                             .start = start,
                             .after_change = limit,
                             .after_step = find_viscosity};
