#include "host/mesh/geometry/quality.h"

#include "host/base/all_to_all.h"
#include "host/base/memory.h"
#include "host/base/points.h"
#include "host/mesh/distance/patch.h"
#include "host/mesh/geometry/jacobian.h"
#include "host/scheme/exact_reduce.h"
#include "host/scheme/lagrange.h"

static void keep_least(WorstElement *worst, double value, GlobalIndex tag) {
    if (value < worst->value || (value == worst->value && tag < worst->tag))
        *worst = (WorstElement){value, tag};
}

static void merge_least(WorstElement *worst, MPI_Comm comm) {
    const double own = worst->value;
    MPI_Allreduce(MPI_IN_PLACE, &worst->value, 1, MPI_DOUBLE, MPI_MIN, comm);
    worst->tag = -largest_over_ranks(comm, own == worst->value ? -worst->tag : -INT64_MAX);
}

static double longest_edge(double corners[CORNERS][3]) {
    double longest = 0;
    for (int corner = 0; corner < CORNERS; corner++)
        for (int d = 0; d < 3; d++)
            longest = fmax(longest, point_distance(corners[corner], corners[corner | 1 << d]));
    return longest;
}

MeshQuality mesh_quality(const Mesh *mesh) {
    const WorstElement none = {INFINITY, INT64_MAX};
    MeshQuality quality = {0, none, none, none, none};
    SCOPED_JACOBIAN_GRID quadrature = jacobian_grid_of_quadrature(mesh->geometry_order);
    SCOPED_JACOBIAN_GRID to_edges = jacobian_grid_to_edges(mesh->geometry_order);
    ExactSum volume = {0};
    for (LocalIndex element = 0; element < mesh->count; element++) {
        const double *nodes = mesh_element_nodes(mesh, element);
        const GlobalIndex tag = mesh->tags[element];
        double corners[CORNERS][3];
        mesh_element_corners(mesh, element, corners);
        const double edge = shortest_edge(CORNERS, *corners);
        const JacobianRange range = jacobian_range(&to_edges, nodes);
        exact_add(&volume, jacobian_range(&quadrature, nodes).volume);
        keep_least(&quality.scaled_jacobian, jacobian_least_scaled(&to_edges), tag);
        keep_least(&quality.jacobian_ratio, range.least / range.most, tag);
        keep_least(&quality.aspect_ratio, -longest_edge(corners) / edge, tag);
        keep_least(&quality.shortest_edge, edge, tag);
    }
    quality.volume = exact_total(mesh->comm, volume);
    merge_least(&quality.scaled_jacobian, mesh->comm);
    merge_least(&quality.jacobian_ratio, mesh->comm);
    merge_least(&quality.aspect_ratio, mesh->comm);
    merge_least(&quality.shortest_edge, mesh->comm);
    quality.aspect_ratio.value = -quality.aspect_ratio.value;
    return quality;
}

void mesh_boundary_areas(const Mesh *mesh, double *areas) {
    const PatchBasis basis = patch_basis(mesh->geometry_order);
    const int count = basis.order + 3;
    double points[LAGRANGE_MAX_POINTS];
    double weights[LAGRANGE_MAX_POINTS];
    points_legendre_gauss(count, points, weights);
    SCOPED ExactSum *sums = NEW(ExactSum, mesh->boundary_count);
    for (LocalIndex face = 0; face < SIDES * mesh->count; face++) {
        if (mesh->faces[face].boundary == MESH_INTERIOR)
            continue;
        double controls[3 * MAX_FACE_NODES];
        double area = 0;
        patch_of_face(&basis, mesh, face, controls);
        for (int b = 0; b < count; b++)
            for (int a = 0; a < count; a++) {
                const PatchPoint point =
                    patch_evaluate(basis.order, controls, (double[]){points[a], points[b]});
                double normal[3];
                point_cross(point.slope[0], point.slope[1], normal);
                area += weights[a] * weights[b] * point_norm(normal);
            }
        exact_add(&sums[mesh->faces[face].boundary], area);
    }
    exact_reduce(mesh->comm, sums, mesh->boundary_count);
    for (int b = 0; b < mesh->boundary_count; b++)
        areas[b] = exact_value(&sums[b]);
}
