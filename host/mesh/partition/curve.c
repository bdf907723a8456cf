#include "host/mesh/partition/curve.h"

#include <string.h>

#include "host/base/memory.h"
#include "host/base/points.h"
#include "host/scheme/exact_reduce.h"

/* The position along the curve, then the serial number: no two elements have the same. */
typedef unsigned __int128 SortKey;

typedef struct {
    SortKey key;
    size_t index;
} Sorted;

typedef struct {
    uint64_t position;
    DraftElement element;
    double nodes[];
} Parcel;

/* Skilling's method (Programming the Hilbert curve, 2004): undo each level's turn, then a Gray code. */
uint64_t curve_position(const uint32_t cell[3]) {
    uint32_t axes[3] = {cell[0], cell[1], cell[2]};
    uint64_t gray = 0;
    for (int level = CURVE_BITS - 1; level >= 0; level--) {
        const uint32_t finer = (1U << level) - 1;
        for (int d = 0; d < 3; d++) {
            const uint32_t bit = axes[d] >> level & 1;
            const uint32_t exchanged = bit ? 0 : (axes[0] ^ axes[d]) & finer;
            gray = gray << 1 | bit;
            axes[0] ^= bit ? finer : exchanged;
            axes[d] ^= exchanged;
        }
    }
    for (int shift = 1; shift < 64; shift *= 2)
        gray ^= gray >> shift;
    return gray;
}

/* The box that the curve fills. Each axis of the mesh takes the whole, a half, a quarter ... of it, whichever
 * makes the mean element most like a cube. The curve's cuts then halve the mesh. */
static Bounds curve_frame(const Draft *draft) {
    const Mesh *mesh = &draft->mesh;
    Bounds frame = BOUNDS_EMPTY;
    ExactSum reach[3] = {0};
    for (LocalIndex element = 0; element < mesh->count; element++) {
        bounds_include(&frame, 1, draft->elements[element].place);
        for (int d = 0; d < 3; d++)
            exact_add(&reach[d], draft->elements[element].reach[d]);
    }
    bounds_merge_ranks(&frame, mesh->comm);
    exact_reduce(mesh->comm, reach, 3);
    double across[3];
    for (int d = 0; d < 3; d++) {
        const double mean = exact_value(&reach[d]) / (double)mesh->global_count;
        frame.lower[d] -= mean / 2;
        frame.upper[d] += mean / 2;
        across[d] = (frame.upper[d] - frame.lower[d]) / mean;
    }
    const double most = fmax(across[0], fmax(across[1], across[2]));
    for (int d = 0; d < 3; d++)
        frame.upper[d] =
            frame.lower[d] + (frame.upper[d] - frame.lower[d]) * exp2(round(log2(most / across[d])));
    return frame;
}

static uint64_t position_in(const Bounds *frame, const double place[3]) {
    /* Moves the cuts off the simple fractions where centres lie, so that rounding cannot change the order. */
    const double nudge = 3.14159e-5;
    uint32_t cell[3];
    for (int d = 0; d < 3; d++) {
        const double fraction = (place[d] - frame->lower[d]) / (frame->upper[d] - frame->lower[d]);
        cell[d] = (uint32_t)(fmin(fmax(fraction, 0), 1) * (1 - nudge) * (1 << CURVE_BITS));
    }
    return curve_position(cell);
}

static Sorted sorted_entry(uint64_t position, const DraftElement *element, size_t index) {
    return (Sorted){(SortKey)position << 64 | (uint64_t)element->serial, index};
}

static int compare_keys(const void *first, const void *second) {
    const SortKey left = ((const Sorted *)first)->key;
    const SortKey right = ((const Sorted *)second)->key;
    return (left > right) - (left < right);
}

static LocalIndex count_below(const Sorted *sorted, LocalIndex count, SortKey key) {
    LocalIndex low = 0;
    while (low < count) {
        const LocalIndex middle = low + (count - low) / 2;
        if (sorted[middle].key < key)
            low = middle + 1;
        else
            count = middle;
    }
    return low;
}

/* The first key of each rank's run, found for all ranks at once, a bit at a time. */
static SortKey *first_keys(const Mesh *mesh, const Sorted *sorted) {
    const int ranks = comm_size(mesh->comm);
    SortKey *keys = NEW(SortKey, ranks);
    SCOPED GlobalIndex *below = NEW(GlobalIndex, ranks);
    for (int bit = 126; ranks > 1 && bit >= 0; bit--) {
        if (bit < 64 && !(mesh->global_count >> bit))
            continue;
        for (int rank = 0; rank < ranks; rank++)
            below[rank] = count_below(sorted, mesh->count, keys[rank] | (SortKey)1 << bit);
        MPI_Allreduce(MPI_IN_PLACE, below, ranks, MPI_INT64_T, MPI_SUM, mesh->comm);
        for (int rank = 0; rank < ranks; rank++)
            if (below[rank] <= share_start(mesh->global_count, ranks, rank))
                keys[rank] |= (SortKey)1 << bit;
    }
    return keys;
}

static Records send_to_owners(Draft *draft, size_t node_bytes) {
    Mesh *mesh = &draft->mesh;
    const Bounds frame = curve_frame(draft);
    SCOPED Sorted *sorted = NEW(Sorted, mesh->count);
    for (LocalIndex i = 0; i < mesh->count; i++)
        sorted[i] =
            sorted_entry(position_in(&frame, draft->elements[i].place), &draft->elements[i], (size_t)i);
    qsort(sorted, (size_t)mesh->count, sizeof *sorted, compare_keys);
    SCOPED SortKey *firsts = first_keys(mesh, sorted);

    AllToAll outgoing = all_to_all_create(mesh->comm, sizeof(Parcel) + node_bytes);
    for (LocalIndex i = 0, rank = 0; i < mesh->count; i++) {
        while (rank + 1 < outgoing.ranks && sorted[i].key >= firsts[rank + 1])
            rank++;
        Parcel *parcel = all_to_all_add(&outgoing, rank);
        parcel->position = (uint64_t)(sorted[i].key >> 64);
        parcel->element = draft->elements[sorted[i].index];
        memcpy(parcel->nodes, mesh_element_nodes(mesh, (LocalIndex)sorted[i].index), node_bytes);
    }
    free(draft->elements);
    free(mesh->nodes);
    return all_to_all_exchange(&outgoing);
}

void curve_sort(Draft *draft) {
    Mesh *mesh = &draft->mesh;
    const size_t node_bytes = 3 * sizeof(double) * hexahedron_node_count(mesh->geometry_order);
    SCOPED_RECORDS parcels = send_to_owners(draft, node_bytes);
    SCOPED Sorted *sorted = NEW(Sorted, parcels.count);
    for (size_t i = 0; i < parcels.count; i++) {
        const Parcel *parcel = records_at(&parcels, i);
        sorted[i] = sorted_entry(parcel->position, &parcel->element, i);
    }
    qsort(sorted, parcels.count, sizeof *sorted, compare_keys);

    draft_allocate(draft, mesh->global_count, (LocalIndex)parcels.count, mesh->geometry_order);
    mesh->first = share_start(mesh->global_count, comm_size(mesh->comm), comm_rank(mesh->comm));
    for (LocalIndex i = 0; i < mesh->count; i++) {
        const Parcel *parcel = records_at(&parcels, sorted[i].index);
        draft->elements[i] = parcel->element;
        memcpy(mesh_element_nodes(mesh, i), parcel->nodes, node_bytes);
    }
}
