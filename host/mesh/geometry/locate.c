#include "host/mesh/geometry/locate.h"

#include <math.h>
#include <string.h>

#include "host/base/memory.h"
#include "host/base/points.h"
#include "host/mesh/geometry/inverse_map.h"
#include "host/mesh/hexahedron.h"
#include "host/scheme/lagrange.h"

/* Fractions of an element's diagonal. */
static const double rounding_gap = 1e-9;
static const double widest_gap = 1e-3;
static const double widest_bulge = 0.25; /* of a curved face beyond its nodes */

typedef struct {
    const Mesh *mesh;
    LocalIndex element;
    int count; /* nodes along an edge */
    const double *spacing;
    const double *nodes;
    Bounds bounds; /* with a margin */
    double diagonal;
} Cell;

static Cell cell_of(const Mesh *mesh, LocalIndex element, const double *spacing) {
    const int count = mesh->geometry_order + 1;
    Cell cell = {.mesh = mesh,
                 .element = element,
                 .count = count,
                 .spacing = spacing,
                 .nodes = mesh_element_nodes(mesh, element)};
    cell.bounds = bounds_of((size_t)count * count * count, cell.nodes);
    cell.diagonal = bounds_diagonal(&cell.bounds);
    const double margin = (count > 2 ? widest_bulge : widest_gap) * cell.diagonal;
    for (int axis = 0; axis < 3; axis++) {
        cell.bounds.lower[axis] -= margin;
        cell.bounds.upper[axis] += margin;
    }
    return cell;
}

static bool cell_may_hold(const Cell *cell, const double point[3]) {
    for (int axis = 0; axis < 3; axis++)
        if (point[axis] < cell->bounds.lower[axis] || point[axis] > cell->bounds.upper[axis])
            return false;
    return true;
}

/* Returns the distance that is left. */
static double cell_approach(const Cell *cell, const double point[3], double reference[3]) {
    const NearestPoint approach = geometry_nearest_point(cell->mesh, cell->element, point, reference);
    return point_norm(approach.miss);
}

static void start_at_nearest_node(const Cell *cell, const double point[3], double reference[3]) {
    const int count = cell->count;
    double least = INFINITY;
    for (int node = 0; node < count * count * count; node++) {
        const double distance = point_distance(cell->nodes + (size_t)3 * node, point);
        if (distance >= least)
            continue;
        least = distance;
        reference[0] = cell->spacing[node % count];
        reference[1] = cell->spacing[node / count % count];
        reference[2] = cell->spacing[node / (count * count)];
    }
}

/* How far the point is from the element: 0 if it is inside, and infinite if it is too far to count. */
static double cell_gap(const Cell *cell, const double point[3], double reference[3]) {
    reference[0] = reference[1] = reference[2] = 0.5;
    double gap = cell_approach(cell, point, reference);
    if (gap > rounding_gap * cell->diagonal) {
        double other[3] = {0};
        start_at_nearest_node(cell, point, other);
        const double other_gap = cell_approach(cell, point, other);
        if (other_gap < gap) {
            gap = other_gap;
            memcpy(reference, other, sizeof other);
        }
    }
    if (gap <= rounding_gap * cell->diagonal)
        return 0;
    return gap <= widest_gap * cell->diagonal ? gap : (double)INFINITY;
}

typedef struct {
    double x;
    int index;
} SortedPoint;

static int compare_x(const void *left, const void *right) {
    const double difference = ((const SortedPoint *)left)->x - ((const SortedPoint *)right)->x;
    return (difference > 0) - (difference < 0);
}

static int first_from(const SortedPoint *sorted, int count, double x) {
    int low = 0;
    while (low < count) {
        const int middle = (low + count) / 2;
        if (sorted[middle].x < x)
            low = middle + 1;
        else
            count = middle;
    }
    return low;
}

static void search_own_elements(const Mesh *mesh, int count, Location *locations, double *gaps) {
    SCOPED SortedPoint *sorted = NEW(SortedPoint, count);
    for (int i = 0; i < count; i++) {
        sorted[i] = (SortedPoint){locations[i].point[0], i};
        gaps[i] = INFINITY;
    }
    qsort(sorted, (size_t)count, sizeof *sorted, compare_x);
    double spacing[LAGRANGE_MAX_POINTS];
    points_equally_spaced(mesh->geometry_order + 1, spacing);
    for (LocalIndex element = 0; element < mesh->count; element++) {
        const Cell cell = cell_of(mesh, element, spacing);
        for (int i = first_from(sorted, count, cell.bounds.lower[0]);
             i < count && sorted[i].x <= cell.bounds.upper[0]; i++) {
            const int index = sorted[i].index;
            Location *location = &locations[index];
            if (gaps[index] == 0 || !cell_may_hold(&cell, location->point))
                continue;
            double reference[3];
            const double gap = cell_gap(&cell, location->point, reference);
            if (gap < gaps[index]) {
                gaps[index] = gap;
                location->element = mesh->first + element;
                memcpy(location->reference, reference, sizeof reference);
            }
        }
    }
}

void locate_points(const Mesh *mesh, int count, Location *locations) {
    SCOPED double *gaps = NEW(double, count);
    SCOPED double *least = NEW(double, count);
    SCOPED GlobalIndex *elements = NEW(GlobalIndex, count);
    search_own_elements(mesh, count, locations, gaps);
    MPI_Allreduce(gaps, least, count, MPI_DOUBLE, MPI_MIN, mesh->comm);
    for (int i = 0; i < count; i++)
        elements[i] = isfinite(gaps[i]) && gaps[i] == least[i] ? locations[i].element : INT64_MAX;
    MPI_Allreduce(MPI_IN_PLACE, elements, count, MPI_INT64_T, MPI_MIN, mesh->comm);
    for (int i = 0; i < count; i++)
        locations[i].element = elements[i] == INT64_MAX ? NOT_IN_MESH : elements[i];
}
