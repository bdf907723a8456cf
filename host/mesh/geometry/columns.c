#include "host/mesh/geometry/columns.h"

#include <inttypes.h>
#include <math.h>

#include "host/base/all_to_all.h"
#include "host/base/memory.h"
#include "host/base/points.h"
#include "host/mesh/geometry/layers.h"
#include "host/mesh/hexahedron.h"
#include "kernels/api/exact_sum.h"

typedef struct {
    uint64_t key;
    int32_t rank, element;
    double values[];
} Share;

static const double *node_of(const Mesh *mesh, LocalIndex element, int node) {
    return mesh_element_nodes(mesh, element) + 3 * node;
}

static int node_step(const Mesh *mesh, int direction) {
    const int side = mesh->geometry_order + 1;
    return (int[]){1, side, side * side}[direction];
}

/* Of two neighbouring corners of the cross-section, rounded. The elements of a column share it only if they
 * also number their points alike. */
uint64_t column_key(const Mesh *mesh, LocalIndex element, int axis) {
    uint64_t key = 0;
    for (int corner = 0; corner < 2; corner++) {
        const double *node =
            node_of(mesh, element, hexahedron_corner_node(mesh->geometry_order, corner << (axis + 1) % 3));
        for (int turn = 1; turn < 3; turn++) {
            const int across = (axis + turn) % 3;
            const double part =
                (node[across] - mesh->lower[across]) / (mesh->upper[across] - mesh->lower[across]);
            /* The irrational offset keeps round coordinates away from the edges of the bins. */
            key = hash_add(key, (uint64_t)(int64_t)(1e7 * part + M_1_PI));
        }
    }
    return key;
}

static void sum_equal_keys(const Records *shares, int width) {
    SCOPED_INDEX index = key_index_create(shares);
    for (size_t i = 0; i < shares->count; i++) {
        Share *first = records_at(shares, i);
        if (first != key_index_find(&index, first->key))
            continue;
        SCOPED ExactSum *sums = NEW(ExactSum, width);
        for (const Share *share = first; share; share = key_index_next(&index, share))
            for (int value = 0; value < width; value++)
                exact_add(&sums[value], share->values[value]);
        for (int value = 0; value < width; value++)
            first->values[value] = exact_value(&sums[value]);
        for (Share *share = first; (share = key_index_next(&index, share));)
            memcpy(share->values, first->values, width * sizeof(double));
    }
}

void columns_sum(const Mesh *mesh, int axis, int width, double *values) {
    const size_t bytes = width * sizeof(double);
    AllToAll out = all_to_all_create(mesh->comm, sizeof(Share) + bytes);
    for (LocalIndex element = 0; element < mesh->count; element++) {
        Share *share = all_to_all_add_by_key(&out, column_key(mesh, element, axis));
        share->rank = comm_rank(mesh->comm);
        share->element = element;
        memcpy(share->values, values + (size_t)element * width, bytes);
    }
    SCOPED_RECORDS shares = all_to_all_exchange(&out);
    sum_equal_keys(&shares, width);

    AllToAll back = all_to_all_create(mesh->comm, shares.size);
    for (size_t i = 0; i < shares.count; i++) {
        const Share *share = records_at(&shares, i);
        memcpy(all_to_all_add(&back, share->rank), share, shares.size);
    }
    SCOPED_RECORDS sums = all_to_all_exchange(&back);
    for (size_t i = 0; i < sums.count; i++) {
        const Share *share = records_at(&sums, i);
        memcpy(values + (size_t)share->element * width, share->values, bytes);
    }
}

static DsemStatus reject_element(const Mesh *mesh, LocalIndex element, const char *fault, int axis) {
    const double *corner = node_of(mesh, element, 0);
    return FAIL(DSEM_BAD_INPUT, "element %" PRId64 ", at (%g, %g, %g), %s along %c", mesh->tags[element],
                corner[0], corner[1], corner[2], fault, axis_letter(axis));
}

/* Fills `lean` with the node's offset from the foot of its line along the axis, across that axis. */
static void lean_of(const Mesh *mesh, LocalIndex element, int node, int axis, double lean[3]) {
    const int step = node_step(mesh, axis);
    const double *foot = node_of(mesh, element, node - node / step % (mesh->geometry_order + 1) * step);
    for (int d = 0; d < 3; d++)
        lean[d] = d == axis ? 0 : node_of(mesh, element, node)[d] - foot[d];
}

/* The way between the node's neighbours along a direction. */
static void tangent_at(const Mesh *mesh, LocalIndex element, int node, int direction, double tangent[3]) {
    const int step = node_step(mesh, direction);
    const int place = node / step % (mesh->geometry_order + 1);
    const double *from = node_of(mesh, element, place > 0 ? node - step : node);
    const double *to = node_of(mesh, element, place < mesh->geometry_order ? node + step : node);
    for (int d = 0; d < 3; d++)
        tangent[d] = to[d] - from[d];
}

/* Gmsh places the inner nodes of each layer anew, so they slide by a few percent of the element, and on a
 * boundary along it. That moves no corner and no wall, and the averages by much less than the points'
 * spacing. */
static bool only_slides(const Mesh *mesh, LocalIndex element, int node, int axis, const double lean[3]) {
    const double most_slide = 0.08;
    const int order = mesh->geometry_order;
    double width = 0;
    int ends = 0;
    for (int turn = 1; turn < 3; turn++) {
        const int direction = (axis + turn) % 3;
        const int place = node / node_step(mesh, direction) % (order + 1);
        double tangent[3];
        double across[3];
        tangent_at(mesh, element, node, 3 - axis - direction, tangent);
        width = fmax(width, point_distance(node_of(mesh, element, 0),
                                           node_of(mesh, element, order * node_step(mesh, direction))));
        if (place % order != 0)
            continue;
        ends++;
        point_cross(lean, tangent, across);
        const bool is_on_boundary =
            mesh->faces[SIDES * element + 2 * direction + place / order].boundary != MESH_INTERIOR;
        if (is_on_boundary && point_norm(across) > 0.5 * point_norm(lean) * point_norm(tangent) &&
            point_norm(lean) > 1e-3 * point_norm(tangent))
            return false;
    }
    return ends < 2 && point_norm(lean) < most_slide * width;
}

static DsemStatus measure_straight(const Mesh *mesh, int axis, double *lengths) {
    const int side = mesh->geometry_order + 1;
    const int step = node_step(mesh, axis);
    for (LocalIndex element = 0; element < mesh->count; element++) {
        lengths[element] = node_of(mesh, element, (side - 1) * step)[axis] - node_of(mesh, element, 0)[axis];
        for (int node = 0; node < side * side * side; node++) {
            double lean[3];
            lean_of(mesh, element, node, axis, lean);
            if (point_norm(lean) < 1e-6 * lengths[element] ||
                (lengths[element] > 0 && only_slides(mesh, element, node, axis, lean)))
                continue;
            SCOPED char *fault =
                text_format("is %.3g off its line and does not run straight", point_norm(lean));
            return reject_element(mesh, element, fault, axis);
        }
    }
    return DSEM_OK;
}

DsemStatus columns_check(const Mesh *mesh, int axis) {
    SCOPED double *lengths = NEW(double, mesh->count);
    TRY_ALL(mesh->comm, measure_straight(mesh, axis, lengths));
    columns_sum(mesh, axis, 1, lengths);
    const double span = mesh->upper[axis] - mesh->lower[axis];
    DsemStatus status = DSEM_OK;
    for (LocalIndex element = 0; element < mesh->count && status == DSEM_OK; element++)
        if (fabs(lengths[element] - span) > 1e-6 * span)
            status =
                reject_element(mesh, element, "is in no column of like elements that spans the mesh", axis);
    return failure_agree(mesh->comm, status);
}
