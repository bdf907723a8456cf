#include "host/base/memory.h"
#include "host/models/step_part.h"
#include "host/models/wall/keys.h"
#include "host/models/wall/matching.h"
#include "host/models/wall/stored_samples.h"
#include "host/scheme/lagrange.h"
#include "kernels/models/wall/law.h"

typedef struct {
    WallArgs args;
    int64_t point_count;
    bool is_unsteady; /* its velocity or temperature */
} Wall;

typedef struct {
    Device *device;
    Records walls; /* Wall: the modelled boundaries */
    Records faces; /* LocalIndex: theirs on this rank, in the order of the walls and their slots */
    bool has_memory;
    WallSampleArgs sampling;
    int64_t probe_count, point_count, shared_count;
    double *filtered;
} WallModels;

static bool is_used(const Case *settings) {
    bool found = false;
    for (int i = 0; i < settings->boundary_count; i++)
        found |= settings->boundaries[i].has_wall_model;
    return found;
}

/* As if every boundary face were modelled, and each point needed a shared sample too. */
static size_t footprint(const Case *settings, int order, PartitionSize part) {
    const size_t n = order + 1;
    const size_t per_point =
        sizeof(WallPoint) + sizeof(WallProbe) + sizeof(double) * 3 * (n + MATCHED_VALUES);
    return is_used(settings) ? part.boundary_faces * n * n * per_point : 0;
}

/* A point on a grid line needs one solution point of the n across it. */
static void plan_line(const Basis *basis, double coordinate, double *weights, uint8_t *first,
                      uint8_t *count) {
    for (int i = 0; i < basis->n; i++)
        if (fabs(coordinate - basis->solution[i]) < 1e-10) {
            weights[i] = 1;
            *first = (uint8_t)i;
            *count = 1;
            return;
        }
    lagrange_interpolation(basis->n, basis->solution, 1, &coordinate, weights);
    *count = (uint8_t)basis->n;
}

static DsemStatus create_sampling(WallModels *models, const Records *matches) {
    Device *device = models->device;
    const size_t n = device->basis.n;
    SCOPED WallProbe *probes = NEW(WallProbe, matches->count);
    SCOPED double *weights = NEW(double, 3 * n * matches->count);
    for (size_t i = 0; i < matches->count; i++) {
        const MatchingPoint *match = records_at(matches, i);
        probes[i].sample = match->sample;
        probes[i].position = device->positions[match->element];
        for (int d = 0; d < 3; d++)
            plan_line(&device->basis, match->reference[d], weights + (3 * i + d) * n, &probes[i].first[d],
                      &probes[i].count[d]);
    }
    models->probe_count = (int64_t)matches->count;
    const void *copy = NULL;
    TRY(device_copy_of(device, probes, matches->count * sizeof *probes, &copy));
    models->sampling.probes = copy;
    TRY(device_copy_of(device, weights, 3 * n * matches->count * sizeof *weights, &copy));
    models->sampling.weights = copy;
    void *samples = NULL;
    TRY(device_allocate(device, (models->point_count + models->shared_count) * sizeof(double[MATCHED_VALUES]),
                        &samples));
    models->sampling.samples = samples;
    return DSEM_OK;
}

static size_t filtered_bytes(const WallModels *models) {
    return models->point_count * sizeof(double[MATCHED_VALUES]);
}

static DsemStatus load_points(WallModels *models, const Matching *matching) {
    Device *device = models->device;
    models->point_count = (int64_t)matching->points.count;
    models->shared_count = matching->shared_count;
    TRY(create_sampling(models, &matching->matches));
    const void *points = NULL;
    void *filtered = NULL;
    TRY(device_copy_of(device, matching->points.data, models->point_count * sizeof(WallPoint), &points));
    TRY(device_allocate(device, filtered_bytes(models), &filtered));
    models->filtered = filtered;
    int64_t first = 0;
    for (size_t i = 0; i < models->walls.count; i++) {
        Wall *wall = records_at(&models->walls, i);
        wall->args.points = (const WallPoint *)points + first;
        wall->args.samples = models->sampling.samples;
        wall->args.filtered = models->filtered + first * MATCHED_VALUES;
        first += wall->point_count;
    }
    return DSEM_OK;
}

static WallKind add_wall(WallModels *models, int boundary) {
    const Device *device = models->device;
    const BoundarySettings *condition = device->conditions[boundary];
    const WallModelSettings *model = wall_model_of(condition);
    if (!condition->has_wall_model)
        return WALL_NOT_MODELLED;
    const bool is_isothermal = !(boundary_traits((int)condition->type) & BOUNDARY_INSULATED);
    const LocalIndex first = device->boundary_starts[boundary];
    const LocalIndex faces = device->boundary_starts[boundary + 1] - first;
    records_append(&models->faces, device->boundary_faces + first, faces);
    models->has_memory |= model->filter_time > 0;
    *(Wall *)records_add(&models->walls) =
        (Wall){.args = {.law = wall_law_of(&device->domain.gas, model->von_karman, model->log_intercept,
                                           is_isothermal),
                        .filter_time = model->filter_time,
                        .first_slot = device->first_boundary_slot + first},
               .point_count = (int64_t)faces * device->basis.n * device->basis.n,
               .is_unsteady = state_formulas_variables(&condition->state) >> FORMULA_TIME & 1};
    return is_isothermal ? WALL_MODELLED_ISOTHERMAL : WALL_MODELLED_ADIABATIC;
}

static DsemStatus create(const Case *settings, Device *device, void **self) {
    if (!is_used(settings))
        return DSEM_OK;
    WallModels *models = *self = NEW(WallModels, 1);
    *models = (WallModels){.device = device, .walls = RECORDS_OF(Wall), .faces = RECORDS_OF(LocalIndex)};
    SCOPED uint8_t *kinds = NEW(uint8_t, device->mesh->boundary_count);
    for (int boundary = 0; boundary < device->mesh->boundary_count; boundary++)
        kinds[boundary] = add_wall(models, boundary);

    SCOPED_MATCHING matching = {0};
    TRY(matching_create(device->mesh, &device->basis, device->conditions, &models->faces, &matching));
    TRY(load_points(models, &matching));
    const void *copy = NULL;
    TRY(device_copy_of(device, kinds, device->mesh->boundary_count, &copy));
    device->domain.wall_model = (WallModel){copy, recovery_factor(&device->domain.gas)};
    return DSEM_OK;
}

static void destroy(void *self) {
    WallModels *models = self;
    records_clear(&models->walls);
    records_clear(&models->faces);
    free(models);
}

/* One rank writes each shared sample and the others leave it zero, so a sum of integers passes on its bits.
 */
static DsemStatus queue_sampling(const WallModels *models) {
    Device *device = models->device;
    double *shared = models->sampling.samples + models->point_count * MATCHED_VALUES;
    const int count = (int)models->shared_count * MATCHED_VALUES;
    TRY(device->table->clear(device->backend, shared, count * sizeof(double)));
    TRY(device_launch_items(device, KERNEL_wall_sample, &models->sampling, models->probe_count));
    return count ? device->table->all_reduce(device->backend, (int64_t *)shared, count, REDUCE_SUM) : DSEM_OK;
}

static DsemStatus queue_reading(const WallModels *models, bool forgets) {
    TRY(queue_sampling(models));
    for (size_t i = 0; i < models->walls.count; i++) {
        Wall wall = *(const Wall *)records_at(&models->walls, i);
        wall.args.filter_time = forgets ? 0 : wall.args.filter_time;
        TRY(device_launch_items(models->device, KERNEL_wall_filter, &wall.args, wall.point_count));
    }
    return DSEM_OK;
}

static DsemStatus after_step(void *self) {
    return queue_reading(self, false);
}

/* What was read stays fixed for a step, so the load changes within one only if the wall does. */
static DsemStatus boundaries(void *self, double stage_time) {
    const WallModels *models = self;
    for (size_t i = 0; i < models->walls.count; i++) {
        const Wall *wall = records_at(&models->walls, i);
        if (stage_time == 0 || wall->is_unsteady)
            TRY(device_launch_items(models->device, KERNEL_wall_loads, &wall->args, wall->point_count));
    }
    return DSEM_OK;
}

/* Collective. Lets `transfer` work on a host copy of the filter's values. */
static DsemStatus with_memory(const WallModels *models, Checkpoint *checkpoint,
                              DsemStatus (*transfer)(const StoredWallSamples *, Checkpoint *), double *copy) {
    Device *device = models->device;
    TRY_ALL(device->comm, device_download(device, copy, models->filtered, filtered_bytes(models)));
    return transfer(&(StoredWallSamples){device->mesh, &device->basis, &models->faces, copy}, checkpoint);
}

static DsemStatus start(void *self, Checkpoint *past) {
    const WallModels *models = self;
    TRY_ALL(models->device->comm, queue_reading(models, true));
    if (!past || !models->has_memory)
        return DSEM_OK;
    SCOPED double *copy = NEW(double, models->point_count *MATCHED_VALUES);
    TRY(with_memory(models, past, wall_samples_restore, copy));
    return device_upload(models->device, models->filtered, copy, filtered_bytes(models));
}

static DsemStatus save(void *self, Checkpoint *checkpoint) {
    const WallModels *models = self;
    if (!models->has_memory)
        return DSEM_OK;
    SCOPED double *copy = NEW(double, models->point_count *MATCHED_VALUES);
    return with_memory(models, checkpoint, wall_samples_save, copy);
}

const StepPart wall_part = {.keys = KEY_TABLES(&wall_model_keys),
                            .footprint = footprint,
                            .diffuses = is_used,
                            .create = create,
                            .destroy = destroy,
                            .start = start,
                            .save = save,
                            .boundaries = boundaries,
                            .after_step = after_step};
