#include "host/mesh/distance/wall_distance.h"

#include "host/base/all_to_all.h"
#include "host/base/memory.h"
#include "host/mesh/distance/patch.h"
#include "host/mesh/draft.h"

/* Every rank sees all walls, but no more than this at a time. */
enum { BATCH_BYTES = 64 << 20, MAX_IMAGES = 27 };

typedef struct {
    int count;
    double offsets[MAX_IMAGES][3];
} Images;

/* The mesh itself first, then its neighbours in the lattice of the first three distinct offsets. */
static Images periodic_images(const Mesh *mesh) {
    Images images = {.count = 1};
    for (int p = 0; p < mesh->period_count && images.count < MAX_IMAGES; p++) {
        const double *offset = mesh->periods[p].offset;
        bool known = false;
        for (int i = 0; i < images.count; i++)
            known |= offsets_alike(offset, images.offsets[i]) != 0;
        if (known)
            continue;
        for (int i = 0; i < images.count; i++)
            for (int d = 0; d < 3; d++) {
                images.offsets[images.count + i][d] = images.offsets[i][d] + offset[d];
                images.offsets[2 * images.count + i][d] = images.offsets[i][d] - offset[d];
            }
        images.count *= 3;
    }
    return images;
}

static Records own_walls(const Mesh *mesh, const bool *is_wall) {
    const PatchBasis basis = patch_basis(mesh->geometry_order);
    Records patches = {.size = 3 * sizeof(double) * patch_point_count(basis.order)};
    for (LocalIndex face = 0; face < SIDES * mesh->count; face++)
        if (mesh->faces[face].boundary != MESH_INTERIOR && is_wall[mesh->faces[face].boundary])
            patch_of_face(&basis, mesh, face, records_add(&patches));
    return patches;
}

static GlobalIndex clamped(GlobalIndex value, GlobalIndex least, GlobalIndex most) {
    return value < least ? least : value > most ? most : value;
}

/* Walls `first` to `end`, counted through the ranks, of which rank r has those from starts[r]. */
static double *gather_walls(MPI_Comm comm, const Records *own, const GlobalIndex *starts, GlobalIndex first,
                            GlobalIndex end) {
    const int ranks = comm_size(comm);
    const int rank = comm_rank(comm);
    const int width = (int)(own->size / sizeof(double));
    SCOPED int *counts = NEW(int, ranks);
    SCOPED int *places = NEW(int, ranks);
    for (int r = 0; r < ranks; r++) {
        places[r] = width * (int)(clamped(starts[r], first, end) - first);
        counts[r] = width * (int)(clamped(starts[r + 1], first, end) - first) - places[r];
    }
    double *controls = NEW(double, width *(end - first));
    const void *sent =
        counts[rank] ? records_at(own, (size_t)(clamped(starts[rank], first, end) - starts[rank])) : NULL;
    MPI_Allgatherv(sent, counts[rank], MPI_DOUBLE, controls, counts, places, MPI_DOUBLE, comm);
    return controls;
}

static double distance_to_images(const PatchTree *tree, const Images *images, const double point[3],
                                 double limit) {
    for (int i = 0; i < images->count; i++) {
        const double *offset = images->offsets[i];
        limit = patch_tree_distance(
            tree, (double[]){point[0] + offset[0], point[1] + offset[1], point[2] + offset[2]}, limit);
    }
    return limit;
}

void wall_distance(const Mesh *mesh, const bool *is_wall, size_t count, const double *points,
                   double *distances) {
    const int ranks = comm_size(mesh->comm);
    const Images images = periodic_images(mesh);
    SCOPED_RECORDS own = own_walls(mesh, is_wall);
    SCOPED GlobalIndex *starts = NEW(GlobalIndex, ranks + 1);
    MPI_Allgather(&(GlobalIndex){(GlobalIndex)own.count}, 1, MPI_INT64_T, starts + 1, 1, MPI_INT64_T,
                  mesh->comm);
    for (int rank = 0; rank < ranks; rank++)
        starts[rank + 1] += starts[rank];
    for (size_t i = 0; i < count; i++)
        distances[i] = INFINITY;

    const GlobalIndex batch = (GlobalIndex)(BATCH_BYTES / own.size);
    for (GlobalIndex first = 0; first < starts[ranks]; first += batch) {
        const GlobalIndex end = clamped(first + batch, first, starts[ranks]);
        SCOPED double *controls = gather_walls(mesh->comm, &own, starts, first, end);
        PatchTree tree = patch_tree_create(mesh->geometry_order, (int)(end - first), controls);
        for (size_t i = 0; i < count; i++)
            distances[i] = distance_to_images(&tree, &images, points + 3 * i, distances[i]);
        patch_tree_destroy(&tree);
    }
}
