/* The walls of an extruded mesh, as curves in its cross-section. */
#pragma once

#include "host/monitors/span/edge.h"

/* The wall faces of one side of one column of elements. */
typedef struct {
    uint64_t key;
    int boundary;
    bool reversed; /* the edge runs against the element's direction */
    Edge edge;
    double start; /* its distance along its piece */
} WallSegment;

/* Segments of one boundary that join end to end. An open piece runs towards the larger first coordinate, or
 * if its ends share that, the larger second. A closed one starts at the least, with the flow on its left. */
typedef struct {
    int first, count;
    bool is_closed;
} WallPiece;

/* The same on all ranks. */
typedef struct {
    Span span;
    const Basis *basis;
    int segment_count, piece_count;
    WallSegment *segments; /* piece after piece */
    WallPiece *pieces;     /* boundary after boundary */
} WallLines;

/* Collective. Joins the wall faces that run along the span, slip walls too, into curves. It borrows the
 * device's basis. Release them with wall_lines_destroy. */
WallLines wall_lines_find(const Device *device, Span span);
void wall_lines_destroy(WallLines *lines);

/* This rank's faces of the segments, as WallLineFace records. Release them with records_clear. */
Records wall_lines_faces(const WallLines *lines, const Device *device);

typedef struct {
    double s; /* along the piece */
    double at[2];
} WallPlace;

/* The arc length and the position at t, from 0 to 1, along a segment. */
WallPlace wall_place(const WallSegment *segment, double t);
