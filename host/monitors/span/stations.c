/* stations.csv. Each sample interpolates the state before it forms moments: interpolated moments would show
 * a stress in steady flow. */
#include <math.h>

#include "host/base/memory.h"
#include "host/monitors/monitor.h"
#include "host/monitors/span/exact_batches.h"
#include "host/monitors/span/keys.h"
#include "host/monitors/span/span.h"
#include "host/monitors/span/station_points.h"
#include "host/scheme/lagrange.h"

static const char module_name[] = "stations";

typedef struct {
    MonitorContext context;
    StationPoints found;
    int64_t cut_count; /* on this rank */
    StationMomentsArgs args;
    ExactBatches record; /* [point][STATE_MOMENTS] */
} Stations;

/* The mesh is not known here, so this takes it for a cube. */
static size_t footprint(const Case *settings, int order, PartitionSize part) {
    const size_t n = (size_t)order + 1;
    const size_t edge = (size_t)ceil(cbrt((double)part.elements));
    const size_t per_cut = sizeof(StationCut) + 3 * n * sizeof(double);
    return station_count(span_settings(settings)) * edge * n *
           (STATE_MOMENTS * sizeof(ExactSum) + edge * per_cut);
}

/* The length of span that each solution point of a layer stands for. */
static void span_weights(const Basis *basis, const Layer *layer, double *weights) {
    double matrix[MAX_N * MAX_N];
    lagrange_derivative(basis->n, basis->solution, basis->n, basis->solution, matrix);
    matrix_multiply(basis->n, basis->n, 1, matrix, layer->stations, weights);
    for (int i = 0; i < basis->n; i++)
        weights[i] *= basis->weights[i];
}

static DsemStatus upload_cuts(Stations *stations) {
    Device *device = solver_device(stations->context.solver);
    const StationPoints *found = &stations->found;
    const Basis *basis = &device->basis;
    const size_t n = (size_t)basis->n;
    SCOPED_RECORDS cuts = RECORDS_OF(StationCut);
    SCOPED_RECORDS weights = {.size = 3 * n * sizeof(double)};
    for (size_t i = 0; i < found->locations.count; i++) {
        const Location *location = records_at(&found->locations, i);
        const GlobalIndex element = location->element - device->mesh->first;
        if (element < 0 || element >= device->mesh->count)
            continue;
        *(StationCut *)records_add(&cuts) =
            (StationCut){.position = device->positions[element], .point = (int32_t)(i / found->layers.count)};
        const double *reference = location->reference;
        const int axis = found->span.axis;
        const double in_plane[2] = {reference[axis == 0 ? 1 : 0], reference[axis == 2 ? 1 : 2]};
        double *own = records_add(&weights);
        lagrange_interpolation(basis->n, basis->solution, 2, in_plane, own);
        span_weights(basis, &found->layers.layers[i % found->layers.count], own + 2 * n);
    }
    stations->cut_count = (int64_t)cuts.count;
    stations->args = (StationMomentsArgs){.sums = stations->record.totals.sums, .span = found->span.axis};
    TRY(device_copy_of(device, cuts.data, cuts.count * cuts.size, (const void **)&stations->args.cuts));
    return device_copy_of(device, weights.data, weights.count * weights.size,
                          (const void **)&stations->args.weights);
}

static void append_numbers(TextBuffer *text, const char *heading, const NumberList *list) {
    for (int i = 0; i < list->count; i++)
        text_append(text, "%s %.15g", i ? "" : heading, list->values[i]);
}

/* Free it. */
static char *layout_of(const Stations *stations) {
    const SpanSettings *settings = span_settings(stations->context.settings);
    TextBuffer text = {0};
    text_append(&text, "order %d along %c, %zu points", solver_device(stations->context.solver)->basis.order,
                axis_letter(stations->found.span.axis), stations->found.points.count);
    append_numbers(&text, ", stations", &settings->stations);
    append_numbers(&text, ", lines", &settings->station_lines);
    return text.text;
}

static DsemStatus create(const MonitorContext *context, void **self) {
    if (station_count(span_settings(context->settings)) == 0)
        return DSEM_OK;
    Stations *stations = *self = NEW(Stations, 1);
    stations->context = *context;
    TRY(station_points_find(context, &stations->found));
    TRY(exact_batches_create(context, module_name, layout_of(stations),
                             (int)stations->found.points.count * STATE_MOMENTS, &stations->record));
    return failure_agree(context->mesh->comm, upload_cuts(stations));
}

static void destroy(void *self) {
    Stations *stations = self;
    station_points_destroy(&stations->found);
    exact_batches_destroy(&stations->record);
    free(stations);
}

static DsemStatus restore(void *self, Checkpoint *checkpoint) {
    return exact_batches_restore(&((Stations *)self)->record, checkpoint);
}

static DsemStatus save(void *self, Checkpoint *checkpoint) {
    return exact_batches_save(&((Stations *)self)->record, checkpoint);
}

static DsemStatus after_step(void *self) {
    Stations *stations = self;
    Device *device = stations->record.device;
    stations->args.weight =
        batches_take_sample(&stations->record.batches, solver_clock(stations->context.solver));
    if (!(stations->args.weight > 0))
        return DSEM_OK;
    TRY_ALL(device->comm,
            device_launch_items(device, KERNEL_station_moments, &stations->args, stations->cut_count));
    return exact_batches_after_sample(&stations->record);
}

static void derive_columns(const void *context, const double *sums, double *figures) {
    const Stations *stations = context;
    for (size_t point = 0; point < stations->found.points.count; point++) {
        double means[MEAN_VALUES];
        moments_to_means(&stations->context.settings->gas.model, sums + point * STATE_MOMENTS, means);
        mean_columns_of(means, 1, figures + point * MEAN_COLUMNS);
    }
}

static void tabulate(const Stations *stations, CsvText *csv) {
    const Records *points = &stations->found.points;
    const int count = (int)points->count * MEAN_COLUMNS;
    SCOPED double *figures = NEW(double, count);
    SCOPED double *errors = NEW(double, count);
    batches_estimate(&stations->record.batches, NULL, derive_columns, stations, count, figures, errors);
    csv_words(csv, "station");
    span_name_coordinates(stations->found.span, csv);
    csv_words(csv, "distance");
    for (int column = 0; column < MEAN_COLUMNS; column++)
        csv_name_with_error(csv, mean_column_names[column]);
    csv_end_row(csv);
    for (size_t i = 0; i < points->count; i++) {
        const StationPoint *point = records_at(points, i);
        span_write_row(csv, 4, (double[]){point->station, point->at[0], point->at[1], point->distance},
                       MEAN_COLUMNS, figures + i * MEAN_COLUMNS, errors + i * MEAN_COLUMNS);
    }
}

static DsemStatus write_table(void *self, WriteOccasion occasion) {
    (void)occasion;
    Stations *stations = self;
    if (batches_samples(&stations->record.batches) == 0)
        return DSEM_OK;
    TRY(exact_batches_fetch(&stations->record));
    CsvText csv = {0};
    if (folder_is_writer(stations->context.folder))
        tabulate(stations, &csv);
    return csv_write(&csv, stations->context.folder, "stations.csv");
}

const Monitor stations_monitor = {.name = module_name,
                                  .keys = KEY_TABLES(&span_keys),
                                  .average_files = (const char *const[]){"stations.csv", NULL},
                                  .footprint = footprint,
                                  .create = create,
                                  .destroy = destroy,
                                  .restore = restore,
                                  .after_step = after_step,
                                  .save = save,
                                  .write = write_table};
