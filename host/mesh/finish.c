#include "host/mesh/finish.h"

#include <string.h>

#include "host/base/memory.h"
#include "host/base/points.h"
#include "host/scheme/exact_reduce.h"

void finish_bounds(Mesh *mesh) {
    Bounds bounds = bounds_of((size_t)mesh->count * hexahedron_node_count(mesh->geometry_order), mesh->nodes);
    bounds_merge_ranks(&bounds, mesh->comm);
    memcpy(mesh->lower, bounds.lower, sizeof mesh->lower);
    memcpy(mesh->upper, bounds.upper, sizeof mesh->upper);
}

/* Keeps only the boundaries that still have faces. */
static void settle_boundaries(Draft *draft) {
    Mesh *mesh = &draft->mesh;
    SCOPED GlobalIndex *counts = NEW(GlobalIndex, mesh->boundary_count);
    SCOPED int *new_index = NEW(int, mesh->boundary_count);
    for (size_t i = 0; i < draft->open.count; i++)
        if (draft_face_is_open(draft, draft_open_face(draft, i)))
            counts[draft_label(draft, draft_open_face(draft, i))->boundary]++;
    MPI_Allreduce(MPI_IN_PLACE, counts, mesh->boundary_count, MPI_INT64_T, MPI_SUM, mesh->comm);
    int kept = 0;
    for (int b = 0; b < mesh->boundary_count; b++) {
        new_index[b] = kept;
        mesh->boundaries[b].face_count = counts[b];
        if (counts[b])
            mesh->boundaries[kept++] = mesh->boundaries[b];
        else
            free(mesh->boundaries[b].name);
    }
    mesh->boundary_count = kept;
    for (size_t i = 0; i < draft->open.count; i++) {
        const LocalIndex face = draft_open_face(draft, i);
        if (draft_face_is_open(draft, face))
            mesh->faces[face].boundary = new_index[draft_label(draft, face)->boundary];
    }
}

static uint64_t hash_of_connections(const Mesh *mesh) {
    uint64_t sum = 0;
    for (LocalIndex face = 0; face < SIDES * mesh->count; face++) {
        const FaceLink *link = &mesh->faces[face];
        const GlobalIndex across = (SIDES * link->element + link->side) * ORIENTATIONS + link->orientation;
        sum += hash_add((uint64_t)(SIDES * mesh->first + face), (uint64_t)across);
    }
    MPI_Allreduce(MPI_IN_PLACE, &sum, 1, MPI_UINT64_T, MPI_SUM, mesh->comm);
    return sum;
}

/* Another machine's sine may differ in the last bit. So the coordinates are summed with scattered weights and
 * rounded only once, to a ten-millionth of the mesh's size: noise all but never changes that. */
static uint64_t hash_of_shape(const Mesh *mesh) {
    const int values = 3 * hexahedron_node_count(mesh->geometry_order);
    ExactSum sum = {0};
    for (LocalIndex element = 0; element < mesh->count; element++) {
        const double *nodes = mesh_element_nodes(mesh, element);
        double weighted = 0;
        for (int i = 0; i < values; i++) {
            const uint64_t scatter = random_mix((uint64_t)((mesh->first + element) * values + i + 1));
            weighted += nodes[i] * ((double)(scatter >> 44) * 0x1p-19 - 1);
        }
        exact_add(&sum, weighted);
    }
    const double total = exact_total(mesh->comm, sum);
    const double off_round_numbers = 0.7390851;
    const int unit = ilogb(off_round_numbers * point_distance(mesh->lower, mesh->upper)) - 23;
    return hash_point((double[]){floor(ldexp(total, -unit) + off_round_numbers), unit, values});
}

void finish_mesh(Draft *draft) {
    Mesh *mesh = &draft->mesh;
    settle_boundaries(draft);
    finish_bounds(mesh);
    mesh->tags = NEW(GlobalIndex, mesh->count);
    for (LocalIndex element = 0; element < mesh->count; element++)
        mesh->tags[element] = draft->elements[element].tag;
    const uint64_t connections = hash_of_connections(mesh);
    mesh->fingerprint = hash_add(connections, hash_of_shape(mesh));
}
