#include "host/monitors/span/wall_lines.h"

#include <math.h>

#include "host/base/memory.h"
#include "host/mesh/geometry/columns.h"
#include "host/monitors/forces/boundaries.h"

enum { NONE = -1 };

static bool is_along_span(const Device *device, Span span, LocalIndex face) {
    return boundary_is_solid(device, device->mesh->faces[face].boundary) && face % SIDES / 2 != span.axis;
}

static uint64_t key_of(const Mesh *mesh, Span span, LocalIndex face) {
    return hash_add(column_key(mesh, face / SIDES, span.axis), (uint64_t)(face % SIDES));
}

static void reverse(WallSegment *segment) {
    edge_reverse(&segment->edge);
    segment->reversed = !segment->reversed;
}

/* Collective. In the order of the mesh, each with the flow on its left. */
static Records gather_segments(const Device *device, Span span) {
    const Mesh *mesh = device->mesh;
    AllToAll outgoing = all_to_all_create(mesh->comm, sizeof(WallSegment));
    for (LocalIndex face = 0; face < mesh->count * SIDES; face++) {
        const int side = face % SIDES;
        if (mesh->faces[face].boundary == MESH_INTERIOR || !is_along_span(device, span, face) ||
            !span_begins_at(span, mesh, face / SIDES))
            continue;
        WallSegment *segment = all_to_all_add(&outgoing, 0);
        segment->key = key_of(mesh, span, face);
        segment->boundary = mesh->faces[face].boundary;
        segment->edge = edge_of(span, mesh, face / SIDES, side);
        if ((side / 2 == span.plane[1]) == (side % 2 == 1))
            reverse(segment);
    }
    return all_to_all_share(&outgoing);
}

static const double *start_of(const WallSegment *segment) {
    return segment->edge.nodes[0];
}

static const double *end_of(const WallSegment *segment) {
    return segment->edge.nodes[segment->edge.count - 1];
}

static double gap(const double *from, const double *to) {
    return fabs(to[0] - from[0]) + fabs(to[1] - from[1]);
}

static double tolerance_of(const WallSegment *segment) {
    return 1e-4 * gap(start_of(segment), end_of(segment));
}

static bool comes_before(const double *one, const double *other, double tolerance) {
    return fabs(one[0] - other[0]) > tolerance ? one[0] < other[0] : one[1] < other[1];
}

typedef struct {
    WallSegment *segments;
    int count;
    int *next;
    bool *follows, *placed;
} Links;

/* On a thin wall, the segment behind this one also starts at its end. That follows only at a tip. */
static int successor(const Links *links, const WallSegment *segment) {
    const double tolerance = tolerance_of(segment);
    int best = NONE;
    for (int i = 0; i < links->count; i++) {
        const WallSegment *other = &links->segments[i];
        if (other->boundary != segment->boundary || links->follows[i] ||
            gap(end_of(segment), start_of(other)) > fmin(tolerance, tolerance_of(other)))
            continue;
        if (gap(start_of(segment), end_of(other)) > tolerance)
            return i;
        best = i;
    }
    return best;
}

/* Where the boundary's next piece starts: open pieces come first. */
static int next_start(const Links *links, int boundary) {
    int best = NONE;
    for (int i = 0; i < links->count; i++) {
        const WallSegment *segment = &links->segments[i];
        if (segment->boundary != boundary || links->placed[i])
            continue;
        if (best == NONE || links->follows[i] < links->follows[best] ||
            (links->follows[i] == links->follows[best] &&
             comes_before(start_of(segment), start_of(&links->segments[best]), tolerance_of(segment))))
            best = i;
    }
    return best;
}

static void turn_round(WallSegment *segments, int count) {
    for (int i = 0; i < count / 2; i++) {
        const WallSegment kept = segments[i];
        segments[i] = segments[count - 1 - i];
        segments[count - 1 - i] = kept;
    }
    for (int i = 0; i < count; i++)
        reverse(&segments[i]);
}

static void add_piece(const Links *links, int start, WallLines *lines) {
    WallPiece piece = {.first = lines->segment_count, .is_closed = links->follows[start]};
    WallSegment *segments = lines->segments + piece.first;
    for (int i = start; i != NONE && !links->placed[i]; i = links->next[i]) {
        segments[piece.count++] = links->segments[i];
        links->placed[i] = true;
    }
    if (!piece.is_closed &&
        comes_before(end_of(&segments[piece.count - 1]), start_of(segments), tolerance_of(segments)))
        turn_round(segments, piece.count);
    for (int i = 1; i < piece.count; i++)
        segments[i].start = wall_place(&segments[i - 1], 1).s;
    lines->segment_count += piece.count;
    lines->pieces[lines->piece_count++] = piece;
}

WallLines wall_lines_find(const Device *device, Span span) {
    SCOPED_RECORDS all = gather_segments(device, span);
    SCOPED int *next = NEW(int, all.count);
    SCOPED bool *follows = NEW(bool, all.count);
    SCOPED bool *placed = NEW(bool, all.count);
    const Links links = {all.data, (int)all.count, next, follows, placed};
    for (int i = 0; i < links.count; i++) {
        next[i] = successor(&links, &links.segments[i]);
        if (next[i] != NONE)
            follows[next[i]] = true;
    }
    WallLines lines = {.span = span,
                       .basis = &device->basis,
                       .segments = NEW(WallSegment, all.count),
                       .pieces = NEW(WallPiece, all.count)};
    for (int boundary = 0; boundary < device->mesh->boundary_count; boundary++)
        for (int start = next_start(&links, boundary); start != NONE; start = next_start(&links, boundary))
            add_piece(&links, start, &lines);
    return lines;
}

void wall_lines_destroy(WallLines *lines) {
    free(lines->segments);
    free(lines->pieces);
}

Records wall_lines_faces(const WallLines *lines, const Device *device) {
    const Mesh *mesh = device->mesh;
    const Span span = lines->span;
    const Records segments = {
        .size = sizeof(WallSegment), .count = (size_t)lines->segment_count, .data = lines->segments};
    SCOPED_INDEX index = key_index_create(&segments);
    Records faces = RECORDS_OF(WallLineFace);
    for (LocalIndex entry = 0; entry < device->boundary_starts[mesh->boundary_count]; entry++) {
        const LocalIndex face = device->boundary_faces[entry];
        const WallSegment *segment =
            is_along_span(device, span, face) ? key_index_find(&index, key_of(mesh, span, face)) : NULL;
        if (segment)
            *(WallLineFace *)records_add(&faces) =
                (WallLineFace){.entry = entry,
                               .segment = (int32_t)(segment - lines->segments),
                               .a_is_along_wall = edge_direction(span, face % SIDES) < span.axis,
                               .reversed = segment->reversed};
    }
    return faces;
}

WallPlace wall_place(const WallSegment *segment, double t) {
    WallPlace place = {.s = segment->start + edge_length(&segment->edge, t)};
    edge_point(&segment->edge, t, place.at);
    return place;
}
