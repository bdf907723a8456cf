#include "host/models/adaptive/stations.h"

#include <math.h>

#include "host/base/memory.h"

/* The stations of one wall. A channel has one strip, and a duct one for each layer across the wall. */
typedef struct {
    int first; /* station */
    int layers;
    int first_strip, strips; /* those outside the corners */
} WallStations;

/* Wu's fit to channel DNS, which ends at 0.4 half heights. */
static double target_at(AdaptiveTarget target, double height) {
    return target == ADAPTIVE_TARGET_LOG ? 1 : 1 + 2.0 / 3 * (fmin(fmax(height, 0.1), 0.4) - 0.1);
}

/* Those whose middle is nearer to the wall than `height`, and always the one beside it. */
static int adapted_layers(const Passage *passage, int wall, double height) {
    if (!passage->is_wall[wall])
        return 0;
    const Layers *layers = &passage->layers[wall / 2];
    int count = 0;
    for (const Layer *layer = layers->layers; layer < layers->layers + layers->count; layer++)
        count += passage_distance(passage, wall, (layer->lower + layer->upper) / 2) < height * (1 - 1e-6);
    return count > 0 ? count : 1;
}

static WallStations wall_stations(const Passage *passage, int wall, double height, int first) {
    WallStations found = {first, adapted_layers(passage, wall, height), 0, 1};
    if (passage_is_channel(passage))
        return found;
    const int lower_side = (wall ^ 2) & ~1;
    const int strips = passage->layers[lower_side / 2].count;
    found.first_strip = adapted_layers(passage, lower_side, height);
    found.strips = strips - found.first_strip - adapted_layers(passage, lower_side + 1, height);
    if (found.strips < 1) {
        found.first_strip = found.first_strip > 0 ? found.first_strip - 1 : 0;
        found.strips = 1;
    }
    return found;
}

static void fill_ray(AdaptiveTarget target, const Basis *basis, const Passage *passage,
                     const WallStations walls[ADAPTIVE_WALLS], int wall, int strip, Stations *stations) {
    const Layers *layers = &passage->layers[wall / 2];
    const int n = basis->n;
    const WallStations *own = &walls[wall];
    const WallStations *far = &walls[wall ^ 1];
    const int foot = own->first + strip * own->layers * n;
    const bool is_mirrored = far->layers && far->layers == own->layers && layers_are_mirrored(layers);
    for (int i = 0; i < own->layers * n; i++) {
        const Layer *layer = &layers->layers[counted_from_wall(wall, layers->count, i / n)];
        const double distance =
            passage_distance(passage, wall, layer->stations[counted_from_wall(wall, n, i % n)]);
        stations->rays[foot + i] = wall + ADAPTIVE_WALLS * (own->first_strip + strip);
        /* The distance in the weight cancels the log law's pole, which no polynomial could follow. */
        stations->of[foot + i] =
            (Station){.distance = distance,
                      .target = target_at(target, distance / passage->half_height),
                      .crossing = distance / passage_span(passage, wall),
                      .weight = basis->weights[i % n] * distance,
                      .foot = foot,
                      .far_foot = far->layers ? far->first + strip * far->layers * n : NO_STATION,
                      .is_mirrored = is_mirrored};
    }
}

/* Counted from the wall. */
static int layer_of(const Passage *passage, int wall, LocalIndex element) {
    const Layers *layers = &passage->layers[wall / 2];
    return counted_from_wall(wall, layers->count, layers->layer_of[element]);
}

/* An element in a corner takes its length from the nearest strip outside it. */
static ElementStations element_stations(const Passage *passage, const WallStations walls[ADAPTIVE_WALLS],
                                        LocalIndex element) {
    ElementStations found = {.is_core = true};
    for (int wall = 0; wall < ADAPTIVE_WALLS; wall++)
        if (passage->is_wall[wall] && layer_of(passage, wall, element) < walls[wall].layers)
            found.is_core = false;
    for (int wall = 0; wall < ADAPTIVE_WALLS; wall++) {
        found.sampled[wall] = found.applied[wall] = NO_STATION;
        if (!passage->is_wall[wall])
            continue;
        const WallStations *own = &walls[wall];
        const int layer = found.is_core ? own->layers - 1 : layer_of(passage, wall, element);
        if (layer >= own->layers)
            continue;
        const int strip =
            passage_is_channel(passage) ? 0 : layer_of(passage, (wall ^ 2) & ~1, element) - own->first_strip;
        const int nearest = strip < 0 ? 0 : (strip < own->strips ? strip : own->strips - 1);
        found.applied[wall] = own->first + (nearest * own->layers + layer) * passage->layers[wall / 2].n;
        if (nearest == strip && !found.is_core)
            found.sampled[wall] = found.applied[wall];
    }
    return found;
}

Stations stations_create(const AdaptiveSettings *settings, const Device *device, const Passage *passage) {
    WallStations walls[ADAPTIVE_WALLS];
    int count = 0;
    for (int wall = 0; wall < ADAPTIVE_WALLS; wall++) {
        walls[wall] = wall_stations(passage, wall, settings->height * passage->half_height, count);
        count += walls[wall].strips * walls[wall].layers * device->basis.n;
    }
    const int positions = device->domain.pack_count * device->domain.lanes;
    Stations stations = {count, NEW(Station, count), NEW(int, count), NEW(ElementStations, positions)};
    for (int wall = 0; wall < ADAPTIVE_WALLS; wall++)
        for (int strip = 0; strip < walls[wall].strips; strip++)
            fill_ray(settings->target, &device->basis, passage, walls, wall, strip, &stations);
    for (int position = 0; position < positions; position++)
        stations.elements[position] = element_stations(passage, walls, device->elements[position]);
    return stations;
}

void stations_destroy(Stations *stations) {
    free(stations->of);
    free(stations->rays);
    free(stations->elements);
}
