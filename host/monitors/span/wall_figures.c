#include "host/monitors/span/wall_figures.h"

#include <math.h>

#include "host/base/log.h"
#include "host/base/memory.h"
#include "host/base/points.h"
#include "host/mesh/geometry/layers.h"
#include "host/monitors/averages/figure_line.h"
#include "host/monitors/averages/keys.h"
#include "host/monitors/forces/boundaries.h"
#include "host/monitors/forces/keys.h"
#include "host/monitors/span/keys.h"

typedef struct {
    double cf, cf_vector[3], cp, heat_flux, temperature;
} WallRow;

enum { ROW_WIDTH = sizeof(WallRow) / sizeof(double), PLACE_WIDTH = sizeof(WallPlace) / sizeof(double) };
static const char *const row_names[ROW_WIDTH] = {"cf", "cf_x",      "cf_y",       "cf_z",
                                                 "cp", "heat_flux", "temperature"};

/* A flow that runs along the span does not separate. */
static bool streams_in_plane(const WallFigures *walls) {
    return walls->lines.span.sense != 0;
}

static int point_count(const WallFigures *walls) {
    return walls->lines.segment_count * walls->lines.basis->n;
}

static WallRow row_of(const WallFigures *walls, const double *all_sums, int point) {
    const WallLines *lines = &walls->lines;
    const int n = lines->basis->n;
    const double *sums = all_sums + (size_t)point * WALL_LINE_SUMS;
    const double weight = sums[WALL_LINE_WEIGHT];
    const double scale = weight * forces_settings(walls->settings)->reference_dynamic_pressure;
    WallRow row = {.cp = sums[LOAD_PRESSURE] / scale,
                   .heat_flux = sums[LOAD_HEAT_FLUX] / weight,
                   .temperature = sums[LOAD_TEMPERATURE] / weight};
    for (int axis = 0; axis < 3; axis++)
        row.cf_vector[axis] = sums[LOAD_SHEAR + axis] / scale;
    double tangent[2];
    const double length =
        edge_tangent(&lines->segments[point / n].edge, lines->basis->solution[point % n], tangent);
    const int *plane = lines->span.plane;
    const double along =
        (tangent[0] * row.cf_vector[plane[0]] + tangent[1] * row.cf_vector[plane[1]]) / length;
    row.cf = streams_in_plane(walls) ? along : row.cf_vector[lines->span.axis];
    return row;
}

static void derive_rows(const void *context, const double *sums, double *figures) {
    for (int point = 0; point < point_count(context); point++)
        ((WallRow *)figures)[point] = row_of(context, sums, point);
}

void wall_figures_tabulate(const WallFigures *walls, const Batches *batches, CsvText *csv) {
    const WallLines *lines = &walls->lines;
    const int n = lines->basis->n;
    const int count = point_count(walls) * ROW_WIDTH;
    SCOPED double *figures = NEW(double, count);
    SCOPED double *errors = NEW(double, count);
    batches_estimate(batches, NULL, derive_rows, walls, count, figures, errors);
    csv_words(csv, "boundary,piece,s");
    span_name_coordinates(lines->span, csv);
    for (int column = 0; column < ROW_WIDTH; column++)
        csv_name_with_error(csv, row_names[column]);
    csv_end_row(csv);
    for (int piece = 0; piece < lines->piece_count; piece++) {
        const WallPiece *own = &lines->pieces[piece];
        for (int point = own->first * n; point < (own->first + own->count) * n; point++) {
            const WallSegment *segment = &lines->segments[point / n];
            const WallPlace place = wall_place(segment, lines->basis->solution[point % n]);
            const size_t first = (size_t)point * ROW_WIDTH;
            span_write_row(csv, 5,
                           (double[]){segment->boundary, piece + 1, place.s, place.at[0], place.at[1]},
                           ROW_WIDTH, figures + first, errors + first);
        }
    }
}

/* Rounding errors have no sign: those of a flow at rest, or of one along the span. */
static Records zeros_of(const WallFigures *walls, const double *sums) {
    SCOPED double *friction = NEW(double, point_count(walls));
    double noise = 1e-11;
    for (int point = 0; point < point_count(walls); point++) {
        const WallRow row = row_of(walls, sums, point);
        friction[point] = row.cf;
        noise = fmax(noise, 1e-6 * point_norm(row.cf_vector));
    }
    return separation_find(&walls->lines, friction, noise);
}

/* Follows each zero of the whole record into a part of it. */
static void derive_places(const void *context, const double *sums, double *figures) {
    const WallFigures *walls = context;
    SCOPED_RECORDS zeros = zeros_of(walls, sums);
    for (size_t i = 0; i < walls->zeros.count; i++) {
        const ShearZero *zero = records_at(&walls->zeros, i);
        const ShearZero *moved = separation_nearest(&zeros, zero);
        WallPlace place = moved ? moved->place : (WallPlace){NAN, {NAN, NAN}};
        const WallPiece *piece = &walls->lines.pieces[zero->piece];
        const double round = wall_place(&walls->lines.segments[piece->first + piece->count - 1], 1).s;
        if (piece->is_closed)
            place.s = zero->place.s + remainder(place.s - zero->place.s, round);
        ((WallPlace *)figures)[i] = place;
    }
}

void wall_figures_find_zeros(WallFigures *walls, const Batches *batches) {
    if (!streams_in_plane(walls))
        return;
    SCOPED double *total = NEW(double, batches->width);
    batches_add_all(batches, total);
    records_clear(&walls->zeros);
    walls->zeros = zeros_of(walls, total);
    const int count = (int)walls->zeros.count;
    SCOPED WallPlace *places = NEW(WallPlace, count);
    SCOPED WallPlace *errors = NEW(WallPlace, count);
    batches_estimate(batches, NULL, derive_places, walls, count * PLACE_WIDTH, (double *)places,
                     (double *)errors);
    for (int i = 0; i < count; i++)
        ((ShearZero *)records_at(&walls->zeros, i))->error = errors[i];
}

static int boundary_of_piece(const WallFigures *walls, int piece) {
    return walls->lines.segments[walls->lines.pieces[piece].first].boundary;
}

static void summarise_end(cJSON *object, const char *name, const ShearZero *zero) {
    figure_summarise(object, name, zero ? zero->place.at[0] : (double)NAN,
                     zero ? zero->error.at[0] : (double)NAN);
}

static void summarise_backflow(const WallFigures *walls, int boundary, cJSON *object) {
    const Backflow backflow = separation_longest(&walls->lines, &walls->zeros, boundary);
    summarise_end(object, "separation_x", backflow.separation);
    summarise_end(object, "reattachment_x", backflow.reattachment);
}

static void summarise_points(const WallFigures *walls, int boundary, cJSON *points) {
    for (size_t i = 0; i < walls->zeros.count; i++) {
        const ShearZero *zero = records_at(&walls->zeros, i);
        if (boundary_of_piece(walls, zero->piece) != boundary)
            continue;
        cJSON *point = cJSON_CreateObject();
        json_set_text(point, "kind", zero->separates ? "separation" : "attachment");
        json_set_integer(point, "piece", zero->piece + 1);
        figure_summarise(point, "s", zero->place.s, zero->error.s);
        for (int d = 0; d < 2; d++)
            figure_summarise(point, (char[]){axis_letter(walls->lines.span.plane[d]), '\0'},
                             zero->place.at[d], zero->error.at[d]);
        cJSON_AddItemToArray(points, point);
    }
}

void wall_figures_summarise(const WallFigures *walls, cJSON *summary) {
    const Mesh *mesh = walls->mesh;
    boundaries_summarise(mesh, summary);
    if (!streams_in_plane(walls))
        return;
    summarise_backflow(walls, walls->headline_wall, summary);
    if (span_settings(walls->settings)->reference_reattachment > 0)
        json_set_number(summary, "reference_reattachment",
                        span_settings(walls->settings)->reference_reattachment);
    cJSON *all = json_set(summary, "walls", cJSON_CreateObject());
    for (int piece = 0; piece < walls->lines.piece_count; piece++) {
        const int boundary = boundary_of_piece(walls, piece);
        if (piece > 0 && boundary == boundary_of_piece(walls, piece - 1))
            continue;
        SCOPED char *label = boundary_label(mesh, boundary);
        cJSON *own = json_set(all, label, cJSON_CreateObject());
        summarise_backflow(walls, boundary, own);
        summarise_points(walls, boundary, json_set(own, "points", cJSON_CreateArray()));
    }
}

static void print_end(Span span, const char *name, const ShearZero *zero, const char *source,
                      double reference) {
    SCOPED char *label = text_format("%s %c", name, axis_letter(span.plane[0]));
    if (zero)
        figure_print(label, zero->place.at[0], zero->error.at[0], source, reference);
    else
        log_line("  %-18s none before the wall ends", label);
}

void wall_figures_print(const WallFigures *walls) {
    const SpanSettings *settings = span_settings(walls->settings);
    const double longest = separation_longest(&walls->lines, &walls->zeros, walls->headline_wall).length;
    if (longest == 0 && settings->reference_reattachment > 0)
        log_line("%s, so there is no reattachment.",
                 walls->headline_wall == ANY_BOUNDARY
                     ? "No wall's mean shear turns backwards"
                     : "The mean shear on statistics.reattachment_wall does not turn backwards");
    for (int boundary = 0; boundary < walls->mesh->boundary_count; boundary++) {
        const Backflow backflow = separation_longest(&walls->lines, &walls->zeros, boundary);
        if (backflow.length == 0)
            continue;
        SCOPED char *label = boundary_label(walls->mesh, boundary);
        log_line("The longest stretch of mean backflow on %s:", label);
        print_end(walls->lines.span, "separation", backflow.separation, NULL, 0);
        print_end(walls->lines.span, "reattachment", backflow.reattachment,
                  statistics_settings(walls->settings)->reference_name,
                  backflow.length == longest ? settings->reference_reattachment : 0);
    }
}
