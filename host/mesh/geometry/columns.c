#include "host/mesh/geometry/columns.h"

#include <inttypes.h>
#include <math.h>

#include "host/base/all_to_all.h"
#include "host/base/memory.h"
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

static DsemStatus measure_straight(const Mesh *mesh, int axis, double *lengths) {
    const int side = mesh->geometry_order + 1;
    const int step = node_step(mesh, axis);
    for (LocalIndex element = 0; element < mesh->count; element++) {
        lengths[element] = node_of(mesh, element, (side - 1) * step)[axis] - node_of(mesh, element, 0)[axis];
        for (int node = 0; node < side * side * side; node++) {
            const double *at = node_of(mesh, element, node);
            const double *foot = node_of(mesh, element, node - node / step % side * step);
            const double lean =
                hypot(at[(axis + 1) % 3] - foot[(axis + 1) % 3], at[(axis + 2) % 3] - foot[(axis + 2) % 3]);
            if (!(lean < 1e-6 * lengths[element]))
                return reject_element(mesh, element, "does not run straight", axis);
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
