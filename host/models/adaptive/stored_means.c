#include "host/models/adaptive/stored_means.h"

#include "host/base/memory.h"

static const char name[] = "adaptive/stations";

enum { MEANS_VALUES = sizeof(StationMeans) / sizeof(double) };

typedef struct {
    double ray, distance;
    double means[MEANS_VALUES];
} Row;

enum { ROW_VALUES = sizeof(Row) / sizeof(double) };

DsemStatus means_store(const Stations *stations, const StationMeans *means, Checkpoint *checkpoint) {
    SCOPED Row *rows = NEW(Row, stations->count);
    for (int i = 0; i < stations->count; i++) {
        rows[i] = (Row){.ray = stations->rays[i], .distance = stations->of[i].distance};
        memcpy(rows[i].means, &means[i], sizeof *means);
    }
    return checkpoint_write_doubles(checkpoint, name, (int64_t)ROW_VALUES * stations->count, (double *)rows);
}

/* Linear, which keeps positive averages positive, and constant beyond the ends. */
static void interpolate(const Row *rows, int64_t count, int ray, double distance, StationMeans *means) {
    const Row *below = NULL;
    const Row *above = NULL;
    for (const Row *row = rows; row < rows + count && !above; row++)
        if (row->ray == ray)
            *(row->distance <= distance ? &below : &above) = row;
    if (!below && !above)
        return;
    Row found = below ? *below : *above;
    if (below && above && distance > below->distance)
        for (int i = 0; i < MEANS_VALUES; i++)
            found.means[i] += (distance - below->distance) / (above->distance - below->distance) *
                              (above->means[i] - below->means[i]);
    memcpy(means, found.means, sizeof *means);
}

DsemStatus means_restore(const Stations *stations, Checkpoint *checkpoint, StationMeans *means) {
    const int64_t count = checkpoint_length(checkpoint, name) / ROW_VALUES;
    if (count <= 0)
        return DSEM_OK;
    SCOPED Row *rows = NEW(Row, count);
    TRY(checkpoint_read_doubles(checkpoint, name, ROW_VALUES * count, (double *)rows));
    for (int i = 0; i < stations->count; i++)
        interpolate(rows, count, stations->rays[i], stations->of[i].distance, &means[i]);
    return DSEM_OK;
}
