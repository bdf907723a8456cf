#include "host/span/span.h"

#include "host/base/memory.h"
#include "host/mesh/hexahedron.h"
#include "host/mesh/layers.h"
#include "host/statistics/columns.h"

Span span_of(const Case *settings, int periodic_axes) {
    const int axes = statistics_axes(&settings->statistics, periodic_axes);
    for (int axis = 0; axis < 3; axis++)
        if (settings->statistics.averaging && axes == 1 << axis)
            return (Span){axis, {axis == 0 ? 1 : 0, axis == 2 ? 1 : 2}};
    return (Span){.axis = NO_AXIS};
}

DsemStatus span_require(const MonitorContext *context, const char *key, Span *span) {
    const SectionHeader *header = &context->settings->statistics.header;
    *span = span_of(context->settings, context->mesh->periodic_axes);
    if (span->axis == NO_AXIS)
        return key_reject(header, key,
                          "this needs exactly one axis to average along. Add, for example, `average = z`.");
    if (columns_check(context->mesh, span->axis) == DSEM_OK)
        return DSEM_OK;
    SCOPED char *reason = text_format("%s", failure_message());
    return key_reject(header, key, "this needs a mesh that is extruded along %c, but %s. %s",
                      axis_letter(span->axis), reason,
                      context->settings->mesh.align ? "On other meshes, use probes or output.mean_fields."
                                                    : "Set mesh.align = yes.");
}

bool span_begins_at(Span span, const Mesh *mesh, LocalIndex element) {
    const double lower = mesh->lower[span.axis];
    return mesh_element_nodes(mesh, element)[span.axis] - lower < 2e-6 * (mesh->upper[span.axis] - lower);
}

void span_name_coordinates(Span span, CsvText *csv) {
    csv_words(csv, (char[]){axis_letter(span.plane[0]), ',', axis_letter(span.plane[1]), '\0'});
}

void span_write_row(CsvText *csv, int place_count, const double *place, int count, const double *figures,
                    const double *errors) {
    for (int i = 0; i < place_count; i++)
        csv_number(csv, place[i]);
    for (int i = 0; i < count; i++) {
        csv_number(csv, figures[i]);
        csv_number(csv, errors[i]);
    }
    csv_end_row(csv);
}
