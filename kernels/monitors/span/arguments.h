/* Sums along the span, at stations and on walls. */
#pragma once

#include "kernels/api/exact_sum.h"
#include "kernels/monitors/forces/arguments.h"

/* Where the line along the span through a point of a station crosses an element. */
typedef struct {
    int32_t position;
    int32_t point;
} StationCut;

/* An item is one cut. */
typedef struct {
    const StationCut *cuts;
    const double *weights; /* [cut][3][n]: interpolation along a and b, then lengths along the span */
    ExactSum *sums;        /* [point][STATE_MOMENTS] */
    int span;
    double weight;
} StationMomentsArgs;

typedef struct {
    int32_t entry; /* among the boundary faces */
    int32_t segment;
    bool a_is_along_wall, reversed;
} WallLineFace;

enum { WALL_LINE_WEIGHT = SURFACE_LOADS, WALL_LINE_SUMS };

/* An item is one sum at one point of one face's edge. */
typedef struct {
    const WallLineFace *faces;
    const double *loads; /* of BoundaryLoadsArgs */
    ExactSum *sums;      /* [segment][n][WALL_LINE_SUMS] */
    double weight;
} WallLineSumsArgs;

#define SPAN_KERNELS(ELEMENT, ITEM)                                                                          \
    ITEM(station_moments, StationMomentsArgs)                                                                \
    ITEM(wall_line_sums, WallLineSumsArgs)
