/* Decides when field and surface files are written. */
#include <math.h>

#include "host/base/interval.h"
#include "host/base/log.h"
#include "host/base/memory.h"
#include "host/monitors/fields/keys.h"
#include "host/monitors/fields/surface.h"
#include "host/monitors/fields/time_series.h"
#include "host/monitors/fields/volume.h"
#include "host/monitors/forces/boundaries.h"
#include "host/monitors/monitor.h"

typedef struct {
    MonitorContext context;
    const FieldsSettings *output;
    double last_time;
    bool writes_volume; /* at the end, and on the schedule if there is one */
    Volume volume;
    Surface surface;
    TimeSeries volume_files, surface_files;
} Fields;

static bool has_schedule(const FieldsSettings *output) {
    return output->fields_interval > 0 || output->fields_every > 0;
}

static bool writes_snapshots(const FieldsSettings *output) {
    return has_schedule(output) || output->fields_at_end != AT_END_NO;
}

static bool needs_surface(const FieldsSettings *output) {
    return output->surfaces && (writes_snapshots(output) || output->mean_fields);
}

static bool wants_volume(const FieldsSettings *output) {
    return output->field_variables && writes_snapshots(output);
}

static bool is_too_large_unasked(const FieldsSettings *output, GlobalIndex elements, int order) {
    const bool is_asked = has_schedule(output) || output->fields || output->fields_at_end == AT_END_YES;
    return !is_asked && (double)elements * pow(order + 1, 3) > AUTOMATIC_FIELD_POINTS;
}

static size_t footprint(const Case *settings, int order, PartitionSize part) {
    const FieldsSettings *output = fields_settings(settings);
    const bool writes_volume = wants_volume(output) && !is_too_large_unasked(output, part.elements, order);
    return (writes_volume || output->mean_fields ? volume_footprint(settings, order, part) : 0) +
           (needs_surface(output) ? surface_footprint(settings, order, part) : 0);
}

/* It exists even if it has nothing to write, to keep the indexes of earlier files right. */
static DsemStatus create(const MonitorContext *context, void **self) {
    const FieldsSettings *output = fields_settings(context->settings);
    const int order = vtk_cell_order(context);
    Fields *fields = *self = NEW(Fields, 1);
    fields->context = *context;
    fields->output = output;
    fields->last_time = solver_clock(context->solver)->time;
    fields->writes_volume =
        wants_volume(output) && !is_too_large_unasked(output, context->mesh->global_count, order);
    if (fields->writes_volume || output->mean_fields)
        TRY(volume_create(&fields->context, order, &fields->volume));
    return needs_surface(output) ? surface_create(&fields->context, order, &fields->surface) : DSEM_OK;
}

static void destroy(void *self) {
    Fields *fields = self;
    time_series_destroy(&fields->volume_files);
    time_series_destroy(&fields->surface_files);
    volume_destroy(&fields->volume);
    surface_destroy(&fields->surface);
    free(fields);
}

static DsemStatus write_snapshots(Fields *fields) {
    if (fields->writes_volume)
        TRY(time_series_add(&fields->volume_files, fields->volume.cells, volume_write_flow, &fields->volume));
    if (fields->surface.most_per_element)
        TRY(time_series_add(&fields->surface_files, fields->surface.cells, surface_write_flow,
                            &fields->surface));
    return DSEM_OK;
}

static DsemStatus write_means(const Fields *fields) {
    const Volume *volume = &fields->volume;
    const Surface *surface = &fields->surface;
    if (volume->mean && mean_flow_duration(volume->mean) > 0)
        TRY(vtk_write(&fields->context, "mean-fields", volume->cells, volume_write_mean, volume));
    if (surface->is_averaging && batches_duration(&surface->samples) > 0)
        TRY(vtk_write(&fields->context, "mean-surfaces", surface->cells, surface_write_mean, surface));
    return DSEM_OK;
}

static DsemStatus open_series(Fields *fields) {
    TRY(time_series_open(&fields->context, "fields", &fields->volume_files));
    return time_series_open(&fields->context, "surfaces", &fields->surface_files);
}

static DsemStatus begin(void *self) {
    Fields *fields = self;
    TRY(open_series(fields));
    return has_schedule(fields->output) ? write_snapshots(fields) : DSEM_OK;
}

static DsemStatus restore(void *self, Checkpoint *checkpoint) {
    Fields *fields = self;
    TRY(open_series(fields));
    if (fields->volume.mean)
        TRY(mean_flow_restore(fields->volume.mean, checkpoint));
    return surface_restore(&fields->surface, checkpoint);
}

static DsemStatus after_step(void *self) {
    Fields *fields = self;
    const FieldsSettings *output = fields->output;
    const Clock *clock = solver_clock(fields->context.solver);
    const bool is_due = (output->fields_every > 0 && clock->step % output->fields_every == 0) ||
                        interval_crossed(output->fields_interval, fields->last_time, clock->time);
    fields->last_time = clock->time;
    if (fields->volume.mean)
        TRY(mean_flow_after_step(fields->volume.mean));
    TRY(surface_after_step(&fields->surface));
    return is_due ? write_snapshots(fields) : DSEM_OK;
}

static DsemStatus save(void *self, Checkpoint *checkpoint) {
    const Fields *fields = self;
    if (fields->volume.mean)
        TRY(mean_flow_save(fields->volume.mean, checkpoint));
    return surface_save(&fields->surface, checkpoint);
}

static DsemStatus write_files(void *self, WriteOccasion occasion) {
    Fields *fields = self;
    if (occasion == WRITE_AT_END && fields->output->fields_at_end != AT_END_NO) {
        TRY(write_snapshots(fields));
        if (wants_volume(fields->output) && !fields->writes_volume)
            log_line("no field file is written unasked beyond %g points. For one, run again with "
                     "--restart --set output.fields_at_end=yes.",
                     AUTOMATIC_FIELD_POINTS);
    }
    if (occasion == WRITE_AT_END && fields->volume.mean && !(mean_flow_duration(fields->volume.mean) > 0))
        log_line("warning: there are no mean fields, since the run took no sample after statistics.start. "
                 "Run for longer, or lower statistics.every.");
    return write_means(fields);
}

static void summarise(const void *self, cJSON *summary) {
    const Fields *fields = self;
    if (fields->surface.most_per_element)
        boundaries_summarise(fields->context.mesh, summary);
}

const Monitor fields_monitor = {.name = "fields",
                                .keys = KEY_TABLES(&fields_keys),
                                .average_files =
                                    (const char *const[]){"mean-fields.vtkhdf", "mean-fields.hdf",
                                                          "mean-surfaces.vtkhdf", "mean-surfaces.hdf", NULL},
                                .footprint = footprint,
                                .create = create,
                                .destroy = destroy,
                                .begin = begin,
                                .restore = restore,
                                .after_step = after_step,
                                .save = save,
                                .write = write_files,
                                .summarise = summarise};
