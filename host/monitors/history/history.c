/* The columns of history.csv that are means over the volume or the walls, and the friction of a channel that
 * is not averaged. */
#include <math.h>

#include "host/base/memory.h"
#include "host/base/points.h"
#include "host/device/totals.h"
#include "host/models/forcing/keys.h"
#include "host/models/shock/keys.h"
#include "host/monitors/averages/figure_line.h"
#include "host/monitors/averages/keys.h"
#include "host/monitors/averages/walls.h"
#include "host/monitors/monitor.h"

enum { MOST_COLUMNS = 32 };

typedef struct {
    int count;
    const char *names[MOST_COLUMNS];
    double values[MOST_COLUMNS];
} Row;

typedef struct {
    MonitorContext context;
    Walls walls;
    IntegralsArgs args;
    Row header;
    double written_means[INTEGRALS]; /* as of the last write, in a channel */
} Integrals;

static void add(Row *row, const char *name, double value) {
    row->names[row->count] = name;
    row->values[row->count++] = value;
}

static void add_turbulence(const Gas *gas, const double *means, Row *row) {
    const double *conserved = means + INTEGRAL_CONSERVED;
    const double density = conserved[DENSITY];
    const double dissipation = means[INTEGRAL_DISSIPATION];
    const double pressure = (gas->gamma - 1) * (conserved[ENERGY] - means[INTEGRAL_KINETIC_ENERGY]);
    double variance = 2 * means[INTEGRAL_KINETIC_ENERGY] / density;
    for (int axis = 1; axis <= 3; axis++)
        variance -= conserved[axis] * conserved[axis] / (density * density);
    variance = fmax(0, variance);

    add(row, "enstrophy", means[INTEGRAL_ENSTROPHY]);
    add(row, "dissipation", dissipation);
    add(row, "modelled_dissipation", means[INTEGRAL_MODELLED_DISSIPATION]);
    add(row, "pressure_dilatation", means[INTEGRAL_PRESSURE_DILATATION]);
    add(row, "re_lambda",
        dissipation > 0 ? density * variance / 3 * sqrt(15 / (means[INTEGRAL_VISCOSITY] * dissipation)) : 0);
    add(row, "turbulent_mach", sqrt(variance * density / (gas->gamma * pressure)));

    const char *const names[] = {"rho_rms", "p_rms", "temperature_rms"};
    const double scales[] = {1, 1, gas->temperature_per_theta};
    for (int i = 0; i < 3; i++) {
        const double excess = means[INTEGRAL_EXCESS + i];
        add(row, names[i], scales[i] * sqrt(fmax(0, means[INTEGRAL_EXCESS_SQUARED + i] - excess * excess)));
    }
}

static Row row_of(const Integrals *integrals, const double *means) {
    const Case *settings = integrals->context.settings;
    const BulkFlow *bulk = solver_bulk_flow(integrals->context.solver);
    const char *const conserved[VARIABLES] = {"mass", "momentum_x", "momentum_y", "momentum_z", "energy"};
    Row row = {0};
    for (int i = 0; i < VARIABLES; i++)
        add(&row, conserved[i], means[INTEGRAL_CONSERVED + i]);
    add(&row, "kinetic_energy", means[INTEGRAL_KINETIC_ENERGY]);
    add_turbulence(&settings->gas.model, means, &row);
    add(&row, "filtered_energy", bulk->filtered_energy);
    if (forcing_settings(settings)->type != FORCING_NONE)
        add(&row, "force", bulk->force);
    if (integrals->walls.present) {
        add(&row, "wall_shear", bulk->wall.shear);
        add(&row, "wall_heat_flux", bulk->wall.heat_flux);
    }
    if (integrals->walls.is_channel && settings->gas.model.inverse_reynolds > 0)
        add(&row, "re_tau", friction_reynolds(&settings->gas.model, &integrals->walls, &bulk->wall));
    add(&row, "solenoidal_dissipation", means[INTEGRAL_SOLENOIDAL_DISSIPATION]);
    add(&row, "dilatational_dissipation", means[INTEGRAL_DILATATIONAL_DISSIPATION]);
    if (shock_settings(settings)->type == SHOCK_SUBCELLS)
        add(&row, "blended_share", means[INTEGRAL_TROUBLED_ELEMENTS]);
    return row;
}

static DsemStatus create(const MonitorContext *context, void **self) {
    Device *device = solver_device(context->solver);
    Integrals *integrals = *self = NEW(Integrals, 1);
    integrals->context = *context;
    integrals->walls = walls_find(context->settings, device);
    integrals->args =
        (IntegralsArgs){.reference_theta = 1 / context->settings->gas.model.temperature_per_theta};
    integrals->header = row_of(integrals, (double[INTEGRALS]){0});
    return failure_agree(device->comm, totals_create(device, INTEGRALS, 0, &integrals->args.totals));
}

static int history_columns(const void *self, const char *const **names) {
    const Integrals *integrals = self;
    *names = integrals->header.names;
    return integrals->header.count;
}

static DsemStatus measure(const Integrals *integrals, double means[INTEGRALS]) {
    Device *device = solver_device(integrals->context.solver);
    double sums[INTEGRALS];
    TRY(solver_share_faces(integrals->context.solver));
    TRY_ALL(device->comm,
            device_launch(device, KERNEL_integrals, &integrals->args, gradients_scratch(device->basis.n)));
    TRY_ALL(device->comm, totals_collect(device, &integrals->args.totals, sums, NULL));
    for (int i = 0; i < INTEGRALS; i++)
        means[i] = sums[i] / sums[INTEGRAL_VOLUME];
    means[INTEGRAL_TROUBLED_ELEMENTS] = sums[INTEGRAL_TROUBLED_ELEMENTS] / (double)device->mesh->global_count;
    return DSEM_OK;
}

static DsemStatus history(void *self, double *values) {
    const Integrals *integrals = self;
    double means[INTEGRALS];
    TRY(measure(integrals, means));
    const Row row = row_of(integrals, means);
    memcpy(values, row.values, sizeof(double) * row.count);
    return DSEM_OK;
}

static bool reports_friction(const Integrals *integrals) {
    return integrals->walls.is_channel && !statistics_settings(integrals->context.settings)->averaging;
}

static DsemStatus measure_for_summary(void *self, WriteOccasion occasion) {
    (void)occasion;
    Integrals *integrals = self;
    return integrals->walls.is_channel ? measure(integrals, integrals->written_means) : DSEM_OK;
}

static void name_friction_walls(const Device *device, cJSON *names) {
    for (int boundary = 0; boundary < device->mesh->boundary_count; boundary++)
        if (boundary_is_no_slip(device->conditions[boundary]->type))
            cJSON_AddItemToArray(names, cJSON_CreateString(device->mesh->boundaries[boundary].name));
}

static void summarise(const void *self, cJSON *summary) {
    const Integrals *integrals = self;
    const FlowAxes *axes = &solver_device(integrals->context.solver)->axes;
    json_set_text(summary, "stream_axis", (char[]){(char)('x' + axes->along), '\0'});
    if (integrals->walls.present)
        name_friction_walls(solver_device(integrals->context.solver),
                            json_set(summary, "friction_walls", cJSON_CreateArray()));
    if (!reports_friction(integrals))
        return;
    const Gas *gas = &integrals->context.settings->gas.model;
    const WallMeans *wall = &solver_bulk_flow(integrals->context.solver)->wall;
    const double *conserved = integrals->written_means + INTEGRAL_CONSERVED;
    const double speed = point_dot(conserved + MOMENTUM, axes->stream) / conserved[DENSITY];
    json_set_number(summary, "statistics_time", 0);
    json_set_number(summary, "half_height", integrals->walls.half_height);
    figure_summarise(summary, "bulk_density", conserved[DENSITY], NAN);
    figure_summarise(summary, "bulk_velocity", speed, NAN);
    if (gas->inverse_reynolds > 0)
        figure_summarise(summary, "re_tau", friction_reynolds(gas, &integrals->walls, wall), NAN);
    if (!integrals->walls.is_modelled)
        figure_summarise(summary, "re_tau_slope", friction_reynolds_from_slope(gas, &integrals->walls, wall),
                         NAN);
    figure_summarise(summary, "cf", friction_coefficient(wall, conserved[DENSITY], speed), NAN);
}

static void print(const void *self) {
    const Integrals *integrals = self;
    const double *conserved = integrals->written_means + INTEGRAL_CONSERVED;
    if (integrals->walls.is_channel)
        walls_warn_of_cross_flow(
            &solver_device(integrals->context.solver)->axes, conserved + MOMENTUM,
            sqrt(2 * conserved[DENSITY] * integrals->written_means[INTEGRAL_KINETIC_ENERGY]));
}

const Monitor history_monitor = {.name = "integrals",
                                 .create = create,
                                 .destroy = free,
                                 .history_columns = history_columns,
                                 .history = history,
                                 .write = measure_for_summary,
                                 .summarise = summarise,
                                 .print = print};
