#include <math.h>

#include "host/base/memory.h"
#include "host/device/fields.h"
#include "host/models/shock/keys.h"
#include "host/models/step_part.h"

typedef struct {
    Device *device;
    bool has_viscosity, has_limiter;
    ShockSensorArgs sensor;
    ShockSpeedArgs speed;
    CornerSlot *corners[2]; /* spreading reads one and writes the other */
    PositivityArgs positivity;
} ShockPart;

static bool has_viscosity(const Case *settings) {
    return shock_settings(settings)->type == SHOCK_ENTROPY_VISCOSITY;
}

static size_t footprint(const Case *settings, int order, PartitionSize part) {
    if (!has_viscosity(settings))
        return 0;
    const size_t n = order + 1;
    const size_t slots = SIDES * part.elements + part.halo_faces + part.boundary_faces;
    return part.elements * n * n * n * scalar_size_of(settings) + 2 * slots * sizeof(CornerSlot);
}

static DsemStatus create_viscosity(const ShockSettings *settings, ShockPart *part) {
    Device *device = part->device;
    const Basis *basis = &device->basis;
    for (int i = 0; i < COUNT_OF(part->corners); i++)
        TRY(device_allocate(device, device->slot_count * sizeof(CornerSlot), (void **)&part->corners[i]));
    part->sensor = (ShockSensorArgs){.sensitivity = settings->sensitivity,
                                     .compression = settings->compression,
                                     .cap = settings->cap,
                                     .ducros = settings->ducros,
                                     .corners = part->corners[0]};
    TRY(device_derivative_matrix(device, &part->sensor.slope));
    const void *coordinates = NULL;
    TRY(device_copy_of(device, basis->solution, basis->n * sizeof(double), &coordinates));
    part->speed = (ShockSpeedArgs){part->corners[0], coordinates};

    const Gas *gas = &device->domain.gas;
    Shock *shock = &device->domain.shock;
    device->domain.bounds_face_stress = true;
    shock->conduction = gas->heat_capacity / settings->prandtl;
    shock->stiffness = fmax(1, gas->gamma / settings->prandtl);
    return field_create(device, 1, device->state.points, false, &shock->speed);
}

static DsemStatus create(const Case *settings, Device *device, void **self) {
    /* Subcells run the limiter themselves. */
    if (shock_settings(settings)->type == SHOCK_SUBCELLS)
        return DSEM_OK;
    if (!has_viscosity(settings) && !shock_keeps_positive(shock_settings(settings)))
        return DSEM_OK;
    ShockPart *part = *self = NEW(ShockPart, 1);
    *part =
        (ShockPart){.device = device,
                    .has_viscosity = has_viscosity(settings),
                    .has_limiter = shock_keeps_positive(shock_settings(settings)),
                    .positivity = {shock_settings(settings)->floor, basis_lebesgue_constant(&device->basis)}};
    return part->has_viscosity ? create_viscosity(shock_settings(settings), part) : DSEM_OK;
}

static DsemStatus limit(void *self) {
    const ShockPart *part = self;
    if (!part->has_limiter)
        return DSEM_OK;
    return device_launch(part->device, KERNEL_positivity, &part->positivity,
                         flux_states_scratch(part->device->basis.n));
}

/* Before the clock, which must know the viscosity to plan the step. */
static DsemStatus find_viscosity(void *self) {
    const ShockPart *part = self;
    if (!part->has_viscosity)
        return DSEM_OK;
    Device *device = part->device;
    const Domain *domain = &device->domain;
    TRY(device->table->exchange(device->backend, domain->face_states));
    TRY(device_launch(device, KERNEL_shock_sensor, &part->sensor,
                      SENSOR_ROWS * domain->stride + flux_states_scratch(domain->n)));
    for (int from = 0; from < COUNT_OF(part->corners); from++) {
        const ShockSpreadArgs args = {part->corners[from], part->corners[1 - from]};
        TRY(device->table->exchange_corners(device->backend, part->corners[from]));
        TRY(device_launch_items(device, KERNEL_shock_spread, &args,
                                (int64_t)ELEMENT_CORNERS * domain->pack_count * domain->lanes));
    }
    TRY(device->table->exchange_corners(device->backend, part->corners[0]));
    return device_launch(device, KERNEL_shock_speed, &part->speed, ELEMENT_CORNERS);
}

/* A checkpoint may come from a run without the limiter. One from a run with it passes unchanged. */
static DsemStatus start(void *self, Checkpoint *past) {
    (void)past;
    TRY(limit(self));
    return find_viscosity(self);
}

const StepPart shock_part = {.keys = KEY_TABLES(&shock_keys),
                             .footprint = footprint,
                             .diffuses = has_viscosity,
                             .create = create,
                             .destroy = free,
                             .start = start,
                             .after_change = limit,
                             .after_step = find_viscosity};
