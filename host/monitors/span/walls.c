/* The loads on the walls, averaged in time and along the span. */
#include <math.h>

#include "host/base/log.h"
#include "host/base/memory.h"
#include "host/mesh/boundary_names.h"
#include "host/mesh/geometry/columns.h"
#include "host/mesh/geometry/layers.h"
#include "host/monitors/forces/boundaries.h"
#include "host/monitors/forces/keys.h"
#include "host/monitors/forces/loads.h"
#include "host/monitors/monitor.h"
#include "host/monitors/span/exact_batches.h"
#include "host/monitors/span/keys.h"
#include "host/monitors/span/wall_figures.h"

static const char module_name[] = "walls";

typedef struct {
    MonitorContext context;
    WallFigures figures;
    Loads loads;
    int64_t item_count; /* on this rank */
    WallLineSumsArgs args;
    ExactBatches record;
} WallMonitor;

/* The mesh is not known here: this takes it for a cube, and a file's periodic axis for one. */
static size_t footprint(const Case *settings, int order, PartitionSize part) {
    const bool may_have_span =
        span_axis(settings, settings->mesh.file ? 1 : settings->mesh.periodic) != NO_AXIS;
    if (!may_have_span || !span_settings(settings)->walls || part.boundary_faces == 0)
        return 0;
    const size_t segments = (size_t)ceil((double)part.boundary_faces / cbrt((double)part.elements));
    return face_values_bytes(part.boundary_faces, order + 1, LOAD_VALUES) +
           part.boundary_faces * sizeof(WallLineFace) +
           segments * (order + 1) * WALL_LINE_SUMS * sizeof(ExactSum);
}

/* Free it. */
static char *layout_of(const WallMonitor *walls) {
    const WallLines *lines = &walls->figures.lines;
    TextBuffer text = {0};
    text_append(&text, "order %d along %c, the reference pressure %.15g and the walls", lines->basis->order,
                axis_letter(lines->span.axis), forces_settings(walls->context.settings)->reference_pressure);
    for (int piece = 0; piece < lines->piece_count; piece++)
        text_append(&text, " %d", lines->segments[lines->pieces[piece].first].boundary);
    return text.text;
}

static DsemStatus upload_faces(WallMonitor *walls) {
    Device *device = walls->loads.device;
    SCOPED_RECORDS faces = wall_lines_faces(&walls->figures.lines, device);
    walls->item_count = (int64_t)faces.count * device->basis.n * WALL_LINE_SUMS;
    walls->args = (WallLineSumsArgs){.loads = walls->loads.args.loads, .sums = walls->record.totals.sums};
    return device_copy_of(device, faces.data, faces.count * faces.size, (const void **)&walls->args.faces);
}

static bool has_walls(const Device *device) {
    for (int boundary = 0; boundary < device->mesh->boundary_count; boundary++)
        if (boundary_is_solid(device, boundary))
            return true;
    return false;
}

/* A case need not ask for walls.csv, so a mesh that cannot give it is no error. */
static bool can_average(const MonitorContext *context, Span span) {
    if (span.axis == NO_AXIS || !has_walls(solver_device(context->solver)))
        return false;
    if (columns_check(context->mesh, span.axis) == DSEM_OK)
        return true;
    log_line("there will be no walls.csv, which needs an extruded mesh: %s.", failure_message());
    return false;
}

static DsemStatus find_headline_wall(const MonitorContext *context, int *wall) {
    const SpanSettings *settings = span_settings(context->settings);
    SCOPED bool *chosen = NEW(bool, context->mesh->boundary_count);
    TRY(boundaries_require(context->mesh, &settings->header, "reattachment_wall", settings->reattachment_wall,
                           chosen));
    for (*wall = 0; *wall < context->mesh->boundary_count; ++*wall)
        if (chosen[*wall] && boundary_is_solid(solver_device(context->solver), *wall))
            return DSEM_OK;
    return key_reject(&settings->header, "reattachment_wall", "`%s` is no wall. Name one.",
                      settings->reattachment_wall);
}

static DsemStatus create(const MonitorContext *context, void **self) {
    const SpanSettings *settings = span_settings(context->settings);
    const Device *device = solver_device(context->solver);
    Span span = span_of(context);
    if (settings->reference_reattachment > 0)
        TRY(span_require(context, "reference_reattachment", &span));
    int headline_wall = ANY_BOUNDARY;
    if (settings->reattachment_wall) {
        TRY(span_require(context, "reattachment_wall", &span));
        TRY(find_headline_wall(context, &headline_wall));
    }
    if (!settings->walls || !can_average(context, span))
        return DSEM_OK;
    WallLines lines = wall_lines_find(device, span);
    if (lines.segment_count == 0) {
        wall_lines_destroy(&lines);
        return DSEM_OK;
    }
    WallMonitor *walls = *self = NEW(WallMonitor, 1);
    walls->context = *context;
    walls->figures = (WallFigures){
        .settings = context->settings, .mesh = context->mesh, .lines = lines, .headline_wall = headline_wall};
    TRY(loads_create(context, &walls->loads));
    TRY(exact_batches_create(context, module_name, layout_of(walls),
                             lines.segment_count * device->basis.n * WALL_LINE_SUMS, &walls->record));
    return failure_agree(device->comm, upload_faces(walls));
}

static void destroy(void *self) {
    WallMonitor *walls = self;
    wall_lines_destroy(&walls->figures.lines);
    records_clear(&walls->figures.zeros);
    exact_batches_destroy(&walls->record);
    free(walls);
}

static DsemStatus restore(void *self, Checkpoint *checkpoint) {
    return exact_batches_restore(&((WallMonitor *)self)->record, checkpoint);
}

static DsemStatus save(void *self, Checkpoint *checkpoint) {
    return exact_batches_save(&((WallMonitor *)self)->record, checkpoint);
}

static DsemStatus after_step(void *self) {
    WallMonitor *walls = self;
    Device *device = walls->loads.device;
    walls->args.weight = batches_take_sample(&walls->record.batches, solver_clock(walls->context.solver));
    if (!(walls->args.weight > 0))
        return DSEM_OK;
    TRY(loads_measure(&walls->loads));
    TRY_ALL(device->comm,
            device_launch_items(device, KERNEL_wall_line_sums, &walls->args, walls->item_count));
    return exact_batches_after_sample(&walls->record);
}

static DsemStatus write_table(void *self, WriteOccasion occasion) {
    (void)occasion;
    WallMonitor *walls = self;
    const Batches *batches = &walls->record.batches;
    if (batches_samples(batches) == 0)
        return DSEM_OK;
    TRY(exact_batches_fetch(&walls->record));
    wall_figures_find_zeros(&walls->figures, batches);
    CsvText csv = {0};
    if (folder_is_writer(walls->context.folder))
        wall_figures_tabulate(&walls->figures, batches, &csv);
    return csv_write(&csv, walls->context.folder, "walls.csv");
}

static void summarise(const void *self, cJSON *summary) {
    wall_figures_summarise(&((const WallMonitor *)self)->figures, summary);
}

static void print(const void *self) {
    const WallMonitor *walls = self;
    if (batches_samples(&walls->record.batches) > 0)
        wall_figures_print(&walls->figures);
}

const Monitor walls_monitor = {.name = module_name,
                               .average_files = (const char *const[]){"walls.csv", NULL},
                               .footprint = footprint,
                               .create = create,
                               .destroy = destroy,
                               .restore = restore,
                               .after_step = after_step,
                               .save = save,
                               .write = write_table,
                               .summarise = summarise,
                               .print = print};
