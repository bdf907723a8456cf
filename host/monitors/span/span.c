#include "host/monitors/span/span.h"

#include <math.h>

#include "host/base/memory.h"
#include "host/mesh/geometry/columns.h"
#include "host/mesh/geometry/layers.h"
#include "host/mesh/hexahedron.h"
#include "host/monitors/averages/keys.h"

int span_axis(const Case *settings, int periodic_axes) {
    const int axes = statistics_axes(statistics_settings(settings), periodic_axes);
    for (int axis = 0; axis < 3; axis++)
        if (statistics_settings(settings)->averaging && axes == 1 << axis)
            return axis;
    return NO_AXIS;
}

Span span_of(const MonitorContext *context) {
    const FlowAxes *flow = &solver_device(context->solver)->axes;
    const int axis = span_axis(context->settings, context->mesh->periodic_axes);
    if (axis == NO_AXIS)
        return (Span){.axis = NO_AXIS};
    const int first = flow->along != axis ? flow->along : (axis == 0 ? 1 : 0);
    return (Span){axis, {first, 3 - axis - first}, flow->along != axis ? flow->sense : 0};
}

DsemStatus span_require(const MonitorContext *context, const char *key, Span *span) {
    const SectionHeader *header = &statistics_settings(context->settings)->header;
    *span = span_of(context);
    if (span->axis == NO_AXIS)
        return key_reject(header, key,
                          "this needs exactly one axis to average along. Add, for example, `average = z`.");
    if (columns_check(context->mesh, span->axis) == DSEM_OK)
        return DSEM_OK;
    SCOPED char *reason = text_format("%s", failure_message());
    return key_reject(header, key, "this needs a mesh that is extruded along %c, but %s. %s",
                      axis_letter(span->axis), reason,
                      context->settings->mesh.align
                          ? "Give a flat mesh with mesh.layers, which dsem extrudes itself. On other meshes, "
                            "use probes or output.mean_fields."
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

const char *const mean_column_names[MEAN_COLUMNS] = {
    "rho",   "u",     "v",    "w",       "p",     "temperature",     "uu", "vv", "ww",
    "uv",    "vw",    "uw",   "rho_rms", "p_rms", "temperature_rms", "ut", "vt", "wt",
    "u_rms", "v_rms", "w_rms"};

void mean_columns_of(const double *means, size_t step, double columns[MEAN_COLUMNS]) {
    for (int i = 0; i < MEAN_VALUES; i++)
        columns[i] = means[i * step];
    for (int axis = 0; axis < 3; axis++)
        columns[MEAN_VALUES + axis] = sqrt(columns[MEAN_STRESS + axis]);
}
