/* One side of an element in the cross-section, as a curve of t from 0 to 1. */
#pragma once

#include "host/monitors/span/span.h"

typedef struct {
    int count;
    double nodes[MESH_MAX_ORDER + 1][2];
} Edge;

/* The element's direction along which that side runs. */
static inline int edge_direction(Span span, int side) {
    return 3 - span.axis - side / 2;
}

/* The curve of a side that is not normal to the span, in the coordinates span.plane. */
Edge edge_of(Span span, const Mesh *mesh, LocalIndex element, int side);
void edge_reverse(Edge *edge);

/* Fills `point` with the position at t. */
void edge_point(const Edge *edge, double t, double point[2]);

/* Fills `tangent` with the position's derivative by t, and returns its length. */
double edge_tangent(const Edge *edge, double t, double tangent[2]);

/* The arc length from the edge's start to t. */
double edge_length(const Edge *edge, double t);
