/* cross_section.csv: the mean flow at every solution point of the plane across the span. */
#include "host/base/memory.h"
#include "host/mesh/geometry/geometry.h"
#include "host/monitors/monitor.h"
#include "host/monitors/span/keys.h"
#include "host/monitors/span/span.h"

static const char module_name[] = "cross_section";

typedef struct {
    MonitorContext context;
    Span span;
    MeanFlow *mean;
} CrossSection;

typedef struct {
    double element, at[2], area;
    double columns[MEAN_COLUMNS];
} Row;

static size_t footprint(const Case *settings, int order, PartitionSize part) {
    const int along_one_axis = 1;
    return span_settings(settings)->cross_section ? moments_footprint(along_one_axis, order, part) : 0;
}

static DsemStatus create(const MonitorContext *context, void **self) {
    if (!span_settings(context->settings)->cross_section)
        return DSEM_OK;
    CrossSection *section = *self = NEW(CrossSection, 1);
    section->context = *context;
    TRY(span_require(context, module_name, &section->span));
    return mean_flow_create_named(context, module_name, &section->mean);
}

static void destroy(void *self) {
    CrossSection *section = self;
    mean_flow_destroy(section->mean);
    free(section);
}

static DsemStatus restore(void *self, Checkpoint *checkpoint) {
    return mean_flow_restore(((CrossSection *)self)->mean, checkpoint);
}

static DsemStatus save(void *self, Checkpoint *checkpoint) {
    return mean_flow_save(((CrossSection *)self)->mean, checkpoint);
}

static DsemStatus after_step(void *self) {
    return mean_flow_after_step(((CrossSection *)self)->mean);
}

/* means: [MEAN_VALUES][n^3] */
static void send_rows(const CrossSection *section, LocalIndex element, const double *means,
                      AllToAll *outgoing) {
    const Mesh *mesh = section->context.mesh;
    const Basis *basis = &solver_device(section->context.solver)->basis;
    const int *plane = section->span.plane;
    const size_t n = (size_t)basis->n;
    const size_t steps[3] = {1, n, n * n};
    SCOPED double *points = NEW(double, 3 * n * n * n);
    SCOPED PointMetrics *metrics = NEW(PointMetrics, n * n * n);
    geometry_solution_points(mesh, element, basis, points);
    geometry_metrics(mesh, element, basis, metrics, NULL);
    for (size_t i = 0; i < n * n; i++) {
        const size_t point = i % n * steps[plane[0]] + i / n * steps[plane[1]];
        Row *row = all_to_all_add(outgoing, 0);
        *row = (Row){.element = (double)mesh->tags[element],
                     .at = {points[3 * point + plane[0]], points[3 * point + plane[1]]},
                     .area = basis->weights[i % n] * basis->weights[i / n] *
                             metrics[point].metric[section->span.axis][section->span.axis]};
        mean_columns_of(means + point, n * n * n, row->columns);
    }
}

static DsemStatus write_table(void *self, WriteOccasion occasion) {
    const CrossSection *section = self;
    (void)occasion;
    if (!(mean_flow_duration(section->mean) > 0))
        return DSEM_OK;
    const Mesh *mesh = section->context.mesh;
    const size_t n = (size_t)solver_device(section->context.solver)->basis.n;
    const size_t per_element = MEAN_VALUES * n * n * n;
    SCOPED double *means = NEW(double, per_element * mesh->count);
    TRY(mean_flow_read(section->mean, means));
    AllToAll outgoing = all_to_all_create(mesh->comm, sizeof(Row));
    for (LocalIndex element = 0; element < mesh->count; element++)
        if (span_begins_at(section->span, mesh, element))
            send_rows(section, element, means + element * per_element, &outgoing);
    SCOPED_RECORDS rows = all_to_all_exchange(&outgoing);

    CsvText csv = {0};
    csv_words(&csv, "element");
    span_name_coordinates(section->span, &csv);
    csv_words(&csv, "area");
    for (int column = 0; column < MEAN_COLUMNS; column++)
        csv_words(&csv, mean_column_names[column]);
    csv_end_row(&csv);
    for (size_t i = 0; i < rows.count; i++)
        span_write_row(&csv, sizeof(Row) / sizeof(double), records_at(&rows, i), 0, NULL, NULL);
    return csv_write(&csv, section->context.folder, "cross_section.csv");
}

const Monitor cross_section_monitor = {.name = module_name,
                                       .average_files = (const char *const[]){"cross_section.csv", NULL},
                                       .footprint = footprint,
                                       .create = create,
                                       .destroy = destroy,
                                       .restore = restore,
                                       .after_step = after_step,
                                       .save = save,
                                       .write = write_table};
