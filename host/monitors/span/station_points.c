#include "host/monitors/span/station_points.h"

#include <math.h>

#include "host/base/memory.h"
#include "host/base/points.h"
#include "host/monitors/span/edge.h"
#include "host/monitors/span/keys.h"
#include "host/monitors/span/span.h"

typedef struct {
    const char *key;
    int number; /* within that key, from 1 */
    double from[2], direction[2], length;
    double tolerance;
} Line;

int station_count(const SpanSettings *settings) {
    return settings->stations.count + settings->station_lines.count / STATION_LINE_NUMBERS;
}

static Line line_of(const SpanSettings *settings, const Mesh *mesh, Span span, int station) {
    const double lower = mesh->lower[span.plane[1]];
    const double height = mesh->upper[span.plane[1]] - lower;
    const double tolerance = 1e-10 * hypot(height, mesh->upper[span.plane[0]] - mesh->lower[span.plane[0]]);
    /* A curved boundary may bulge beyond the box of its nodes. */
    if (station < settings->stations.count)
        return (Line){.key = "stations",
                      .number = station + 1,
                      .from = {settings->stations.values[station], lower - height},
                      .direction = {0, 1},
                      .length = 3 * height,
                      .tolerance = tolerance};
    const int index = station - settings->stations.count;
    /* The case gives the coordinates in the order x, y, z. */
    const double *given = settings->station_lines.values + (size_t)index * STATION_LINE_NUMBERS;
    const int swap = span.plane[0] > span.plane[1];
    const double ends[STATION_LINE_NUMBERS] = {given[swap], given[1 - swap], given[2 + swap],
                                               given[3 - swap]};
    const double length = hypot(ends[2] - ends[0], ends[3] - ends[1]);
    return (Line){.key = "station_lines",
                  .number = index + 1,
                  .from = {ends[0], ends[1]},
                  .direction = {(ends[2] - ends[0]) / length, (ends[3] - ends[1]) / length},
                  .length = length,
                  .tolerance = tolerance};
}

typedef struct {
    const Line *line;
    Edge edge;
} Meeting;

/* Of a point of the edge: how far it lies along the line, and how far to its left. */
static void place_of(const Meeting *meeting, double t, double *along, double *beside) {
    const Line *line = meeting->line;
    double point[2];
    edge_point(&meeting->edge, t, point);
    const double way[2] = {point[0] - line->from[0], point[1] - line->from[1]};
    *along = line->direction[0] * way[0] + line->direction[1] * way[1];
    *beside = line->direction[0] * way[1] - line->direction[1] * way[0];
}

static double offset_at(const void *meeting, double t) {
    double along = 0;
    double beside = 0;
    place_of(meeting, t, &along, &beside);
    return beside;
}

static void send_break(const Meeting *meeting, double t, AllToAll *outgoing) {
    double along = 0;
    double beside = 0;
    place_of(meeting, t, &along, &beside);
    if (along > 0 && along < meeting->line->length)
        *(double *)all_to_all_add(outgoing, 0) = along;
}

/* An edge that lies on the line gives only its ends. */
static void send_crossings(const Meeting *meeting, AllToAll *outgoing) {
    const int parts = 2 * meeting->edge.count - 3;
    double last_t = 0;
    double last_offset = 0;
    for (int i = 0; i <= parts; i++) {
        const double t = (double)i / parts;
        const double offset = offset_at(meeting, t);
        if (fabs(offset) <= meeting->line->tolerance) {
            if (i == 0 || i == parts)
                send_break(meeting, t, outgoing);
            continue;
        }
        if (offset * last_offset < 0)
            send_break(meeting, sign_change(offset_at, meeting, last_t, t), outgoing);
        last_t = t;
        last_offset = offset;
    }
}

static int compare_doubles(const void *left, const void *right) {
    const double difference = *(const double *)left - *(const double *)right;
    return (difference > 0) - (difference < 0);
}

/* Collective. How far along the line it ends or meets a side of an element, ascending. */
static Records find_breaks(const Mesh *mesh, Span span, const Line *line) {
    AllToAll outgoing = all_to_all_create(mesh->comm, sizeof(double));
    for (LocalIndex element = 0; element < mesh->count; element++)
        for (int side = 0; side < SIDES && span_begins_at(span, mesh, element); side++)
            if (side / 2 != span.axis)
                send_crossings(&(Meeting){line, edge_of(span, mesh, element, side)}, &outgoing);
    Records breaks = all_to_all_share(&outgoing);
    records_append(&breaks, (double[]){0, line->length}, 2);
    double *values = breaks.data;
    qsort(values, breaks.count, sizeof *values, compare_doubles);
    size_t kept = 1;
    for (size_t i = 1; i < breaks.count; i++)
        if (values[i] - values[kept - 1] > 100 * line->tolerance)
            values[kept++] = values[i];
    breaks.count = kept;
    return breaks;
}

static bool all_in_mesh(const Location *locations, size_t count) {
    for (size_t i = 0; i < count; i++)
        if (locations[i].element == NOT_IN_MESH)
            return false;
    return true;
}

/* Collective. Returns false if the line has no point in the flow. */
static bool add_line(const Device *device, const Line *line, int station, StationPoints *found) {
    const Span span = found->span;
    const size_t n = (size_t)device->basis.n;
    const size_t layers = (size_t)found->layers.count;
    SCOPED_RECORDS breaks = find_breaks(device->mesh, span, line);
    const double *ends = breaks.data;
    const size_t count = (breaks.count - 1) * n;
    SCOPED StationPoint *points = NEW(StationPoint, count);
    SCOPED Location *locations = NEW(Location, count * layers);
    for (size_t i = 0; i < count; i++) {
        const double along = between(ends[i / n], ends[i / n + 1], device->basis.solution[i % n]);
        points[i] = (StationPoint){
            .station = station + 1,
            .at = {line->from[0] + along * line->direction[0], line->from[1] + along * line->direction[1]},
            .distance = along};
        for (size_t layer = 0; layer < layers; layer++) {
            double *point = locations[i * layers + layer].point;
            point[span.plane[0]] = points[i].at[0];
            point[span.plane[1]] = points[i].at[1];
            point[span.axis] = (found->layers.layers[layer].lower + found->layers.layers[layer].upper) / 2;
        }
    }
    locate_points(device->mesh, (int)(count * layers), locations);

    double entry = NAN;
    for (size_t first = 0; first < count; first += n) {
        if (!all_in_mesh(locations + first * layers, n * layers))
            continue;
        entry = isnan(entry) ? ends[first / n] : entry;
        for (size_t i = first; i < first + n; i++)
            points[i].distance -= entry;
        records_append(&found->points, points + first, n);
        records_append(&found->locations, locations + first * layers, n * layers);
    }
    return !isnan(entry);
}

DsemStatus station_points_find(const MonitorContext *context, StationPoints *found) {
    const SpanSettings *settings = span_settings(context->settings);
    const Device *device = solver_device(context->solver);
    const Mesh *mesh = context->mesh;
    const char *key = settings->stations.count ? "stations" : "station_lines";
    *found = (StationPoints){.points = RECORDS_OF(StationPoint), .locations = RECORDS_OF(Location)};
    TRY(span_require(context, key, &found->span));
    const int *plane = found->span.plane;
    if (layers_find(mesh, &device->basis, found->span.axis, &found->layers) != DSEM_OK) {
        SCOPED char *reason = text_format("%s", failure_message());
        return key_reject(&settings->header, key,
                          "this needs flat layers of elements along %c, but %s. On other meshes, use probes "
                          "or output.mean_fields.",
                          axis_letter(found->span.axis), reason);
    }
    for (int station = 0; station < station_count(settings); station++) {
        const Line line = line_of(settings, mesh, found->span, station);
        if (!add_line(device, &line, station, found))
            return key_reject(&settings->header, line.key,
                              "number %d misses the mesh, which spans %c = %g to %g and %c = %g to %g. Move "
                              "it into the flow.",
                              line.number, axis_letter(plane[0]), mesh->lower[plane[0]],
                              mesh->upper[plane[0]], axis_letter(plane[1]), mesh->lower[plane[1]],
                              mesh->upper[plane[1]]);
    }
    return DSEM_OK;
}

void station_points_destroy(StationPoints *found) {
    layers_destroy(&found->layers);
    records_clear(&found->points);
    records_clear(&found->locations);
}
