#include "host/monitors/fields/surface.h"

#include <string.h>

#include "host/base/memory.h"
#include "host/base/text/text_buffer.h"
#include "host/monitors/averages/keys.h"
#include "host/monitors/fields/keys.h"
#include "host/monitors/forces/boundaries.h"

static const char module_name[] = "mean_surfaces";
static const char sums_name[] = "mean_surfaces/sums";

size_t surface_footprint(const Case *settings, int order, PartitionSize part) {
    return face_values_bytes(part.boundary_faces, order + 1,
                             LOAD_VALUES + (fields_settings(settings)->mean_fields ? SURFACE_LOADS : 0));
}

static int compare_faces(const void *left, const void *right) {
    return ((const WallFace *)left)->face - ((const WallFace *)right)->face;
}

static void find_walls(const Device *device, Surface *surface) {
    const Mesh *mesh = device->mesh;
    const LocalIndex entries = device->boundary_starts[mesh->boundary_count];
    WallFace *walls = surface->walls = NEW(WallFace, entries);
    size_t count = 0;
    for (LocalIndex entry = 0; entry < entries; entry++) {
        const LocalIndex face = device->boundary_faces[entry];
        if (boundary_is_solid(device, mesh->faces[face].boundary))
            walls[count++] = (WallFace){.face = face, .entry = entry};
    }
    qsort(walls, count, sizeof *walls, compare_faces);
    for (size_t i = 0; i < count; i++) {
        if (i > 0 && walls[i].face / SIDES == walls[i - 1].face / SIDES)
            walls[i].of_element = walls[i - 1].of_element + 1;
        if (walls[i].of_element >= surface->most_per_element)
            surface->most_per_element = walls[i].of_element + 1;
    }
    surface->cells.count = (GlobalIndex)count;
    MPI_Allreduce(MPI_IN_PLACE, &surface->most_per_element, 1, MPI_INT, MPI_MAX, mesh->comm);
}

/* Of one face. */
static size_t value_count(const Surface *surface, int loads) {
    const size_t n = (size_t)surface->loads.device->basis.n;
    return loads * n * n;
}

static size_t sum_count(const Surface *surface) {
    return surface->loads.face_count * value_count(surface, SURFACE_LOADS);
}

DsemStatus surface_create(const MonitorContext *context, int cell_order, Surface *surface) {
    Device *device = solver_device(context->solver);
    const StatisticsSettings *statistics = statistics_settings(context->settings);
    *surface = (Surface){.context = context, .cells = {.dimensions = 2, .order = cell_order}};
    find_walls(device, surface);
    if (!surface->most_per_element)
        return DSEM_OK;
    TRY(loads_create(context, &surface->loads));
    surface->is_averaging = fields_settings(context->settings)->mean_fields;
    if (!surface->is_averaging)
        return DSEM_OK;
    surface->samples = batches_create(0, statistics->start, statistics->every, solver_clock(context->solver));
    return failure_agree(
        device->comm, device_allocate(device, sum_count(surface) * sizeof(double), (void **)&surface->sums));
}

void surface_destroy(Surface *surface) {
    free(surface->walls);
    batches_destroy(&surface->samples);
}

DsemStatus surface_after_step(Surface *surface) {
    const double weight = surface->is_averaging
                              ? batches_take_sample(&surface->samples, solver_clock(surface->context->solver))
                              : 0;
    if (!(weight > 0))
        return DSEM_OK;
    Device *device = surface->loads.device;
    const LoadSampleArgs args = {surface->loads.args.loads, surface->sums, weight};
    TRY(loads_measure(&surface->loads));
    return failure_agree(device->comm,
                         device_launch_items(device, KERNEL_load_sample, &args, (int64_t)sum_count(surface)));
}

/* `from` is on the device, with `loads` values at each point of every boundary face. */
static DsemStatus read_walls(const Surface *surface, const double *from, int loads, double *values) {
    Device *device = surface->loads.device;
    const size_t per_face = value_count(surface, loads);
    const size_t per_wall = value_count(surface, SURFACE_LOADS);
    const size_t count = surface->loads.face_count * per_face;
    SCOPED double *all = NEW(double, count);
    TRY_ALL(device->comm, count ? device_download(device, all, from, count * sizeof *all) : DSEM_OK);
    for (size_t wall = 0; wall < (size_t)surface->cells.count; wall++)
        memcpy(values + wall * per_wall, all + surface->walls[wall].entry * per_face, per_wall * sizeof *all);
    return DSEM_OK;
}

DsemStatus surface_read_flow(const Surface *surface, double *values) {
    TRY(loads_measure(&surface->loads));
    return read_walls(surface, surface->loads.args.loads, LOAD_VALUES, values);
}

DsemStatus surface_read_mean(const Surface *surface, double *values) {
    const double duration = batches_duration(&surface->samples);
    TRY(read_walls(surface, surface->sums, SURFACE_LOADS, values));
    for (size_t i = 0; i < surface->cells.count * value_count(surface, SURFACE_LOADS); i++)
        values[i] /= duration;
    return DSEM_OK;
}

/* A checkpoint holds data by element, so each element gets room for the most wall faces that any has. */
static size_t saved_width(const Surface *surface) {
    return surface->most_per_element * value_count(surface, SURFACE_LOADS);
}

static size_t saved_offset(const Surface *surface, WallFace wall) {
    return wall.face / SIDES * saved_width(surface) + wall.of_element * value_count(surface, SURFACE_LOADS);
}

/* Free it. */
static char *layout_of(const Surface *surface) {
    const Device *device = surface->loads.device;
    TextBuffer layout = {0};
    text_append(&layout, "order %d, the reference pressure %.15g and the walls", device->basis.order,
                surface->loads.args.reference_pressure);
    for (int boundary = 0; boundary < device->mesh->boundary_count; boundary++)
        if (boundary_is_solid(device, boundary))
            text_append(&layout, " %d", boundary);
    return layout.text;
}

DsemStatus surface_save(const Surface *surface, Checkpoint *checkpoint) {
    if (!surface->is_averaging)
        return DSEM_OK;
    SCOPED char *layout = layout_of(surface);
    TRY(batches_save(&surface->samples, checkpoint, module_name, layout));
    if (surface->samples.open_samples == 0)
        return DSEM_OK;
    const size_t per_wall = value_count(surface, SURFACE_LOADS);
    SCOPED double *sums = NEW(double, surface->cells.count *per_wall);
    SCOPED double *saved = NEW(double, surface->context->mesh->count *saved_width(surface));
    TRY(read_walls(surface, surface->sums, SURFACE_LOADS, sums));
    for (size_t wall = 0; wall < (size_t)surface->cells.count; wall++)
        memcpy(saved + saved_offset(surface, surface->walls[wall]), sums + wall * per_wall,
               per_wall * sizeof *sums);
    return checkpoint_write_elements(checkpoint, sums_name, (int64_t)saved_width(surface), saved);
}

DsemStatus surface_restore(Surface *surface, Checkpoint *checkpoint) {
    if (!surface->is_averaging)
        return DSEM_OK;
    SCOPED char *layout = layout_of(surface);
    TRY(batches_restore(&surface->samples, checkpoint, module_name, layout));
    if (surface->samples.open_samples == 0)
        return DSEM_OK;
    Device *device = surface->loads.device;
    const size_t per_wall = value_count(surface, SURFACE_LOADS);
    const size_t count = sum_count(surface);
    SCOPED double *sums = NEW(double, count);
    SCOPED double *saved = NEW(double, device->mesh->count *saved_width(surface));
    TRY(checkpoint_read_elements(checkpoint, sums_name, (int64_t)saved_width(surface), saved));
    for (const WallFace *wall = surface->walls; wall < surface->walls + surface->cells.count; wall++)
        memcpy(sums + wall->entry * per_wall, saved + saved_offset(surface, *wall), per_wall * sizeof *sums);
    return failure_agree(device->comm,
                         count ? device_upload(device, surface->sums, sums, count * sizeof *sums) : DSEM_OK);
}
