#include "host/base/memory.h"
#include "host/device/fields.h"
#include "host/device/totals.h"
#include "host/models/adaptive/keys.h"
#include "host/models/adaptive/stored_means.h"
#include "host/models/les/keys.h"
#include "host/models/step_part.h"

typedef struct {
    Device *device;
    Stations stations;
    Totals totals;
    AdaptiveArgs args;
} Adaptive;

/* The stations, at about a kilobyte each, are too few to count. */
static size_t footprint(const Case *settings, int order, PartitionSize part) {
    if (!closure_traits[les_settings(settings)->model].has_adaptive_length)
        return 0;
    const size_t n = (size_t)order + 1;
    return part.elements * (COEFFICIENTS * n * n * n * scalar_size_of(settings) + sizeof(ElementStations));
}

static DsemStatus place_on_device(Adaptive *adaptive) {
    Device *device = adaptive->device;
    const Stations *stations = &adaptive->stations;
    const size_t positions = (size_t)device->domain.pack_count * device->domain.lanes;
    AdaptiveArgs *args = &adaptive->args;
    TRY(device_copy_of(device, stations->elements, positions * sizeof(ElementStations),
                       (const void **)&args->elements));
    TRY(device_copy_of(device, stations->of, stations->count * sizeof(Station),
                       (const void **)&args->stations));
    TRY(device_allocate(device, stations->count * sizeof(StationMeans), (void **)&args->means));
    TRY(totals_create(device, stations->count * SAMPLE_SUMS, 0, &adaptive->totals));
    args->sums = adaptive->totals.sums;
    return field_create(device, COEFFICIENTS, device->state.points, false,
                        &device->domain.closure.coefficients);
}

static DsemStatus create(const Case *settings, Device *device, void **self) {
    const LesSettings *les = les_settings(settings);
    if (!closure_traits[les->model].has_adaptive_length)
        return DSEM_OK;
    const AdaptiveSettings *keys = adaptive_settings(settings);
    Adaptive *adaptive = *self = NEW(Adaptive, 1);
    adaptive->device = device;
    __attribute__((cleanup(passage_destroy))) Passage passage = {0};
    TRY(passage_find(les, device, &passage));
    adaptive->stations = stations_create(keys, device, &passage);
    adaptive->args = (AdaptiveArgs){.every = keys->every,
                                    .stream = passage.stream,
                                    .is_channel = passage_is_channel(&passage),
                                    .von_karman = les->von_karman,
                                    .window = keys->window * passage.half_height,
                                    .least = keys->floor,
                                    .most = keys->limit};
    return place_on_device(adaptive);
}

static void destroy(void *self) {
    Adaptive *adaptive = self;
    stations_destroy(&adaptive->stations);
    free(adaptive);
}

static DsemStatus load(Adaptive *adaptive, const StationMeans *means) {
    AdaptiveArgs now = adaptive->args;
    now.every = 1;
    TRY(device_upload(adaptive->device, now.means, means, adaptive->stations.count * sizeof *means));
    TRY(device_launch_items(adaptive->device, KERNEL_adaptive_constant, &now, adaptive->stations.count));
    return device_launch(adaptive->device, KERNEL_adaptive_apply, &now, 0);
}

static DsemStatus start(void *self, Checkpoint *past) {
    Adaptive *adaptive = self;
    SCOPED StationMeans *means = NEW(StationMeans, adaptive->stations.count);
    if (past)
        TRY(means_restore(&adaptive->stations, past, means));
    return failure_agree(adaptive->device->comm, load(adaptive, means));
}

static DsemStatus save(void *self, Checkpoint *checkpoint) {
    const Adaptive *adaptive = self;
    const int count = adaptive->stations.count;
    SCOPED StationMeans *means = NEW(StationMeans, count);
    TRY_ALL(adaptive->device->comm,
            device_download(adaptive->device, means, adaptive->args.means, count * sizeof *means));
    return means_store(&adaptive->stations, means, checkpoint);
}

/* Every step queues the same work, which a GPU replays. Between samples the kernels return at once. */
static DsemStatus after_step(void *self) {
    Adaptive *adaptive = self;
    Device *device = adaptive->device;
    const AdaptiveArgs *args = &adaptive->args;
    TRY(device->table->exchange(device->backend, device->domain.face_states));
    TRY(totals_clear(device, &adaptive->totals));
    TRY(device_launch(device, KERNEL_adaptive_sample, args,
                      line_sums_scratch(device->basis.n, SAMPLE_SUMS, device->scalar_size)));
    TRY(totals_reduce(device, &adaptive->totals));
    TRY(device_launch_items(device, KERNEL_adaptive_average, args, adaptive->stations.count));
    TRY(device_launch_items(device, KERNEL_adaptive_constant, args, adaptive->stations.count));
    return device_launch(device, KERNEL_adaptive_apply, args, 0);
}

const StepPart adaptive_part = {.keys = KEY_TABLES(&adaptive_keys),
                                .needs_whole_mesh = true,
                                .footprint = footprint,
                                .create = create,
                                .destroy = destroy,
                                .start = start,
                                .save = save,
                                .after_step = after_step};
