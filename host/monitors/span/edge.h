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

Edge edge_of(Span span, const Mesh *mesh, LocalIndex element, int side);
void edge_reverse(Edge *edge);
void edge_point(const Edge *edge, double t, double point[2]);
/* The derivative of the point; returns its length. */
double edge_tangent(const Edge *edge, double t, double tangent[2]);
/* From its start to t. */
double edge_length(const Edge *edge, double t);
