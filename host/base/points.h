/* Points, vectors and bounding boxes in space. */
#pragma once

#include <math.h>

#include "host/base/parallel.h"

/* For messages: POINT_FORMAT in the format, POINT_VALUES(point) among the arguments. */
#define POINT_FORMAT "(%.6g, %.6g, %.6g)"
#define POINT_VALUES(point) (point)[0], (point)[1], (point)[2]

static inline double point_dot(const double first[3], const double second[3]) {
    return first[0] * second[0] + first[1] * second[1] + first[2] * second[2];
}

static inline double point_norm(const double vector[3]) {
    return sqrt(point_dot(vector, vector));
}

static inline double point_distance(const double first[3], const double second[3]) {
    return point_norm((double[]){first[0] - second[0], first[1] - second[1], first[2] - second[2]});
}

/* The axis of the component that is largest in size; the first, if several are. */
static inline int point_largest_axis(const double vector[3]) {
    const int larger = fabs(vector[1]) > fabs(vector[0]) ? 1 : 0;
    return fabs(vector[2]) > fabs(vector[larger]) ? 2 : larger;
}

static inline void point_cross(const double first[3], const double second[3], double product[3]) {
    for (int d = 0; d < 3; d++)
        product[d] = first[(d + 1) % 3] * second[(d + 2) % 3] - first[(d + 2) % 3] * second[(d + 1) % 3];
}

/* The centroid of points[count][3]. */
static inline void points_mean(int count, const double *points, double mean[3]) {
    for (int d = 0; d < 3; d++) {
        mean[d] = 0;
        for (int i = 0; i < count; i++)
            mean[d] += points[3 * i + d] / count;
    }
}

/* Linear interpolation, which is exact at both ends and when they are equal. */
static inline double between(double start, double end, double fraction) {
    return fraction == 1 ? end : start + fraction * (end - start);
}

typedef struct {
    double lower[3], upper[3];
} Bounds;

#define BOUNDS_EMPTY ((Bounds){{INFINITY, INFINITY, INFINITY}, {-INFINITY, -INFINITY, -INFINITY}})

/* Widens the box to hold points[count][3]. */
static inline void bounds_include(Bounds *bounds, size_t count, const double *points) {
    for (size_t i = 0; i < count; i++)
        for (int d = 0; d < 3; d++) {
            const double value = points[3 * i + d];
            bounds->lower[d] = value < bounds->lower[d] ? value : bounds->lower[d];
            bounds->upper[d] = value > bounds->upper[d] ? value : bounds->upper[d];
        }
}

/* The bounding box of points[count][3]. */
static inline Bounds bounds_of(size_t count, const double *points) {
    Bounds bounds = BOUNDS_EMPTY;
    bounds_include(&bounds, count, points);
    return bounds;
}

static inline double bounds_diagonal(const Bounds *bounds) {
    return point_distance(bounds->lower, bounds->upper);
}

/* Collective. Widens every rank's box to hold those of all ranks. */
static inline void bounds_merge_ranks(Bounds *bounds, MPI_Comm comm) {
    MPI_Allreduce(MPI_IN_PLACE, bounds->lower, 3, MPI_DOUBLE, MPI_MIN, comm);
    MPI_Allreduce(MPI_IN_PLACE, bounds->upper, 3, MPI_DOUBLE, MPI_MAX, comm);
}
