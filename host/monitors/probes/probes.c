/* probes.csv, and probes.json, which says where its points are. */
#include "host/monitors/probes/probes.h"

#include "host/base/memory.h"
#include "host/mesh/geometry/locate.h"
#include "host/monitors/monitor.h"
#include "host/monitors/probes/keys.h"
#include "host/monitors/rows.h"
#include "host/scheme/lagrange.h"

static const char *const quantities[PROBE_VALUES + 1] = {"rho", "u", "v", "w", "p", "T", NULL};

typedef struct {
    MonitorContext context;
    int count, own_count; /* points */
    int *own;             /* the index of each point of this rank among all */
    ProbeValuesArgs args;
    Rows rows;
} Probes;

static int count_points(const Case *settings) {
    int count = 0;
    for (int i = 0; i < case_probe_count(settings); i++)
        count += probe_point_count(&case_probes(settings)[i]);
    return count;
}

static DsemStatus reject_outside(const ProbeSettings *probe, int index, const double *point,
                                 const Mesh *mesh) {
    const char *key = !probe->points ? "point" : index == 0 ? "from" : "to";
    SCOPED char *which =
        probe->points ? text_format("point %d of the line, at", index) : text_format("the point");
    return key_reject(
        &probe->header, key,
        "%s (%g, %g, %g)%s is outside the mesh, whose bounding box is (%g, %g, %g) to (%g, %g, %g). "
        "Move it into the flow.",
        which, point[0], point[1], point[2], probe->points ? "," : "", mesh->lower[0], mesh->lower[1],
        mesh->lower[2], mesh->upper[0], mesh->upper[1], mesh->upper[2]);
}

static DsemStatus locate_probes(const Case *settings, const Mesh *mesh, Location *locations) {
    Location *next = locations;
    for (int i = 0; i < case_probe_count(settings); i++)
        for (int index = 0; index < probe_point_count(&case_probes(settings)[i]); index++)
            probe_point(&case_probes(settings)[i], index, next++->point);
    locate_points(mesh, count_points(settings), locations);
    next = locations;
    for (int i = 0; i < case_probe_count(settings); i++)
        for (int index = 0; index < probe_point_count(&case_probes(settings)[i]); index++, next++)
            if (next->element == NOT_IN_MESH)
                return reject_outside(&case_probes(settings)[i], index, next->point, mesh);
    return DSEM_OK;
}

DsemStatus probes_check(const Case *settings, const Mesh *mesh) {
    SCOPED Location *locations = NEW(Location, count_points(settings));
    return case_probe_count(settings) ? locate_probes(settings, mesh, locations) : DSEM_OK;
}

static size_t footprint(const Case *settings, int order, PartitionSize part) {
    (void)part;
    return count_points(settings) * (sizeof(int32_t) + sizeof(double) * (3 * (order + 1) + PROBE_VALUES));
}

static DsemStatus upload_points(Probes *probes, const Location *locations) {
    Device *device = solver_device(probes->context.solver);
    const size_t n = (size_t)device->basis.n;
    SCOPED int32_t *positions = NEW(int32_t, probes->count);
    SCOPED double *weights = NEW(double, 3 * n * probes->count);
    size_t own = 0;
    for (int i = 0; i < probes->count; i++) {
        const GlobalIndex element = locations[i].element - device->mesh->first;
        if (element < 0 || element >= device->mesh->count)
            continue;
        positions[own] = device->positions[element];
        lagrange_interpolation(device->basis.n, device->basis.solution, 3, locations[i].reference,
                               weights + 3 * n * own);
        probes->own[own++] = i;
    }
    probes->own_count = (int)own;
    TRY(device_copy_of(device, positions, own * sizeof *positions, (const void **)&probes->args.positions));
    TRY(device_copy_of(device, weights, 3 * n * own * sizeof *weights, (const void **)&probes->args.weights));
    return device_allocate(device, own * sizeof(double[PROBE_VALUES]), (void **)&probes->args.values);
}

static DsemStatus open_rows(Probes *probes) {
    const Case *settings = probes->context.settings;
    SCOPED char **names = NEW(char *, probes->count);
    int count = 0;
    for (const ProbeSettings *probe = case_probes(settings);
         probe < case_probes(settings) + case_probe_count(settings); probe++)
        for (int index = 0; index < probe_point_count(probe); index++)
            names[count++] = probe->points ? text_format("%s[%d]", probe->header.label, index)
                                           : text_format("%s", probe->header.label);
    return rows_open(&probes->context, "probes.csv", quantities, count, names, &probes->rows);
}

static DsemStatus create(const MonitorContext *context, void **self) {
    if (case_probe_count(context->settings) == 0)
        return DSEM_OK;
    Probes *probes = *self = NEW(Probes, 1);
    probes->context = *context;
    probes->count = count_points(context->settings);
    probes->own = NEW(int, probes->count);
    SCOPED Location *locations = NEW(Location, probes->count);
    TRY(locate_probes(context->settings, context->mesh, locations));
    TRY_ALL(context->mesh->comm, upload_points(probes, locations));
    return open_rows(probes);
}

static void destroy(void *self) {
    Probes *probes = self;
    rows_destroy(&probes->rows);
    free(probes->own);
    free(probes);
}

static DsemStatus read_own(const Probes *probes, double *all) {
    Device *device = solver_device(probes->context.solver);
    if (probes->own_count == 0)
        return DSEM_OK;
    SCOPED double *values = NEW(double, probes->own_count *PROBE_VALUES);
    TRY(device_launch_items(device, KERNEL_probe_values, &probes->args, probes->own_count));
    TRY(device_download(device, values, probes->args.values,
                        probes->own_count * sizeof(double[PROBE_VALUES])));
    for (int i = 0; i < probes->own_count * PROBE_VALUES; i++)
        all[probes->own[i / PROBE_VALUES] * PROBE_VALUES + i % PROBE_VALUES] += values[i];
    return DSEM_OK;
}

/* The other ranks add zeros, so the sum is exact. */
static DsemStatus measure(const Probes *probes) {
    MPI_Comm comm = probes->context.mesh->comm;
    SCOPED double *all = NEW(double, probes->count *PROBE_VALUES);
    TRY_ALL(comm, read_own(probes, all));
    MPI_Reduce(all, probes->rows.values, probes->count * PROBE_VALUES, MPI_DOUBLE, MPI_SUM, 0, comm);
    return DSEM_OK;
}

static DsemStatus write_positions(const Probes *probes) {
    const Case *settings = probes->context.settings;
    cJSON *all = cJSON_CreateObject();
    for (const ProbeSettings *probe = case_probes(settings);
         probe < case_probes(settings) + case_probe_count(settings); probe++) {
        cJSON *points = json_set(all, probe->header.label, cJSON_CreateArray());
        for (int index = 0; index < probe_point_count(probe); index++) {
            double point[3];
            probe_point(probe, index, point);
            cJSON *coordinates = cJSON_CreateArray();
            for (int axis = 0; axis < 3; axis++)
                cJSON_AddItemToArray(coordinates, json_number(point[axis]));
            cJSON_AddItemToArray(points, coordinates);
        }
    }
    SCOPED char *text = json_text(all);
    cJSON_Delete(all);
    return folder_write_text(probes->context.folder, "probes.json", text);
}

static DsemStatus begin(void *self) {
    const Probes *probes = self;
    TRY(measure(probes));
    rows_append_if_first(&probes->rows);
    return write_positions(probes);
}

static DsemStatus restore(void *self, Checkpoint *checkpoint) {
    (void)checkpoint;
    return begin(self);
}

static DsemStatus add_row(const Probes *probes) {
    TRY(measure(probes));
    rows_append(&probes->rows);
    return DSEM_OK;
}

static DsemStatus after_step(void *self) {
    const Probes *probes = self;
    return rows_are_due(&probes->rows, ((const ProbeOutputSettings *)case_settings(probes->context.settings,
                                                                                   &probe_output_keys))
                                           ->every)
               ? add_row(probes)
               : DSEM_OK;
}

static DsemStatus write_last_row(void *self, WriteOccasion occasion) {
    return occasion == WRITE_AT_END ? add_row(self) : DSEM_OK;
}

const Monitor probes_monitor = {.name = "probes",
                                .keys = KEY_TABLES(&probe_keys, &probe_output_keys),
                                .footprint = footprint,
                                .create = create,
                                .destroy = destroy,
                                .begin = begin,
                                .restore = restore,
                                .after_step = after_step,
                                .write = write_last_row};
