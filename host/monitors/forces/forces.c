/* forces.csv, and the forces of summary.json with their means in time. */
#include "host/base/memory.h"
#include "host/device/totals.h"
#include "host/mesh/geometry/geometry.h"
#include "host/monitors/averages/batches.h"
#include "host/monitors/averages/figure_line.h"
#include "host/monitors/averages/keys.h"
#include "host/monitors/forces/boundaries.h"
#include "host/monitors/forces/keys.h"
#include "host/monitors/forces/loads.h"
#include "host/monitors/monitor.h"
#include "host/monitors/rows.h"

static const char module_name[] = "forces";

/* The whole force, and then the FORCE_SUMS. */
enum { QUANTITIES = 3 + FORCE_SUMS };
static const char *const quantities[QUANTITIES + 1] = {
    "force_x",          "force_y",         "force_z",         "pressure_force_x", "pressure_force_y",
    "pressure_force_z", "viscous_force_x", "viscous_force_y", "viscous_force_z",  "moment_x",
    "moment_y",         "moment_z",        "heat_flow",       "mass_flow",        NULL};

typedef struct {
    MonitorContext context;
    int value_count;
    Loads loads;
    Totals totals;
    ForceSumsArgs args;
    Rows rows;
    Batches means; /* the time, then the integral of each value; empty unless the case averages */
} Forces;

static size_t footprint(const Case *settings, int order, PartitionSize part) {
    return forces_settings(settings)->forces
               ? face_values_bytes(part.boundary_faces, order + 1, LOAD_VALUES + 3)
               : 0;
}

static DsemStatus upload_faces(Forces *forces) {
    Device *device = forces->loads.device;
    const size_t count = forces->loads.face_count;
    const size_t per_face = (size_t)3 * device->basis.n * device->basis.n;
    SCOPED double *arms = NEW(double, count *per_face);
    SCOPED int32_t *boundaries = NEW(int32_t, count);
    for (size_t i = 0; i < count; i++) {
        const LocalIndex face = device->boundary_faces[i];
        boundaries[i] = device->mesh->faces[face].boundary;
        geometry_face_points(device->mesh, face / SIDES, face % SIDES, &device->basis, arms + i * per_face);
    }
    for (size_t i = 0; i < count * per_face; i++)
        arms[i] -= forces_settings(forces->context.settings)->moment_centre[i % 3];
    TRY(totals_create(device, device->mesh->boundary_count * FORCE_SUMS, 0, &forces->totals));
    forces->args = (ForceSumsArgs){.loads = forces->loads.args.loads, .sums = forces->totals.sums};
    TRY(device_copy_of(device, arms, count * per_face * sizeof *arms, (const void **)&forces->args.arms));
    return device_copy_of(device, boundaries, count * sizeof *boundaries,
                          (const void **)&forces->args.boundaries);
}

static DsemStatus create(const MonitorContext *context, void **self) {
    const Mesh *mesh = context->mesh;
    const StatisticsSettings *statistics = statistics_settings(context->settings);
    if (!forces_settings(context->settings)->forces || mesh->boundary_count == 0)
        return DSEM_OK;
    Forces *forces = *self = NEW(Forces, 1);
    forces->context = *context;
    forces->value_count = mesh->boundary_count * QUANTITIES;
    forces->means = batches_create(1 + forces->value_count, statistics->start, statistics->every,
                                   solver_clock(context->solver));
    TRY(loads_create(context, &forces->loads));
    TRY_ALL(mesh->comm, upload_faces(forces));
    SCOPED char **labels = NEW(char *, mesh->boundary_count);
    for (int boundary = 0; boundary < mesh->boundary_count; boundary++)
        labels[boundary] = boundary_label(mesh, boundary);
    return rows_open(context, "forces.csv", quantities, mesh->boundary_count, labels, &forces->rows);
}

static void destroy(void *self) {
    Forces *forces = self;
    rows_destroy(&forces->rows);
    batches_destroy(&forces->means);
    free(forces);
}

static DsemStatus measure(const Forces *forces) {
    Device *device = forces->loads.device;
    SCOPED double *sums = NEW(double, forces->totals.sum_count);
    TRY(loads_measure(&forces->loads));
    TRY_ALL(device->comm, device_launch_items(device, KERNEL_force_sums, &forces->args,
                                              (int64_t)forces->loads.face_count * FORCE_SUMS));
    TRY_ALL(device->comm, totals_collect(device, &forces->totals, sums, NULL));
    for (size_t boundary = 0; boundary < (size_t)device->mesh->boundary_count; boundary++) {
        const double *own = sums + boundary * FORCE_SUMS;
        double *values = forces->rows.values + boundary * QUANTITIES;
        for (int axis = 0; axis < 3; axis++)
            values[axis] = own[FORCE_PRESSURE + axis] + own[FORCE_VISCOUS + axis];
        memcpy(values + 3, own, sizeof(double[FORCE_SUMS]));
    }
    return DSEM_OK;
}

static DsemStatus begin(void *self) {
    const Forces *forces = self;
    TRY(measure(forces));
    rows_append_if_first(&forces->rows);
    return DSEM_OK;
}

static bool is_averaging(const Forces *forces) {
    return statistics_settings(forces->context.settings)->averaging;
}

/* Free it. */
static char *layout_of(const Forces *forces) {
    const ForcesSettings *output = forces_settings(forces->context.settings);
    return text_format(
        "%d boundaries, with the reference pressure %.15g and moments about (%.15g, %.15g, %.15g)",
        forces->context.mesh->boundary_count, output->reference_pressure, output->moment_centre[0],
        output->moment_centre[1], output->moment_centre[2]);
}

static DsemStatus restore(void *self, Checkpoint *checkpoint) {
    Forces *forces = self;
    SCOPED char *layout = layout_of(forces);
    if (is_averaging(forces))
        TRY(batches_restore(&forces->means, checkpoint, module_name, layout));
    return begin(self);
}

static DsemStatus save(void *self, Checkpoint *checkpoint) {
    const Forces *forces = self;
    SCOPED char *layout = layout_of(forces);
    return is_averaging(forces) ? batches_save(&forces->means, checkpoint, module_name, layout) : DSEM_OK;
}

static DsemStatus after_step(void *self) {
    Forces *forces = self;
    const bool is_due = rows_are_due(&forces->rows, forces_settings(forces->context.settings)->forces_every);
    const double weight = is_averaging(forces) ? batches_take_sample(&forces->means, forces->rows.clock) : 0;
    if (is_due || weight > 0)
        TRY(measure(forces));
    if (is_due)
        rows_append(&forces->rows);
    if (weight > 0) {
        double *sums = batches_open(&forces->means);
        sums[0] += weight;
        for (int i = 0; i < forces->value_count; i++)
            sums[1 + i] += weight * forces->rows.values[i];
        if (batches_open_is_full(&forces->means))
            batches_close(&forces->means);
    }
    return DSEM_OK;
}

static DsemStatus write_row(void *self, WriteOccasion occasion) {
    const Forces *forces = self;
    TRY(measure(forces));
    if (occasion == WRITE_AT_END)
        rows_append(&forces->rows);
    return DSEM_OK;
}

static void derive_means(const void *context, const double *sums, double *means) {
    const Forces *forces = context;
    for (int i = 0; i < forces->value_count; i++)
        means[i] = sums[1 + i] / sums[0];
}

static void summarise(const void *self, cJSON *summary) {
    const Forces *forces = self;
    const Mesh *mesh = forces->context.mesh;
    const bool has_means = batches_samples(&forces->means) > 0;
    SCOPED double *means = NEW(double, forces->value_count);
    SCOPED double *errors = NEW(double, forces->value_count);
    if (has_means)
        batches_estimate(&forces->means, NULL, derive_means, forces, forces->value_count, means, errors);
    cJSON *all = json_set(summary, "forces", cJSON_CreateObject());
    for (int boundary = 0; boundary < mesh->boundary_count; boundary++) {
        SCOPED char *label = boundary_label(mesh, boundary);
        cJSON *own = json_set(all, label, cJSON_CreateObject());
        const int first = boundary * QUANTITIES;
        for (int i = 0; i < QUANTITIES; i++)
            json_set_number(own, quantities[i], forces->rows.values[first + i]);
        for (int i = 0; has_means && i < QUANTITIES; i++) {
            SCOPED char *mean = text_format("mean_%s", quantities[i]);
            figure_summarise(own, mean, means[first + i], errors[first + i]);
        }
    }
}

const Monitor forces_monitor = {.name = module_name,
                                .keys = KEY_TABLES(&forces_keys),
                                .footprint = footprint,
                                .create = create,
                                .destroy = destroy,
                                .begin = begin,
                                .restore = restore,
                                .after_step = after_step,
                                .save = save,
                                .write = write_row,
                                .summarise = summarise};
