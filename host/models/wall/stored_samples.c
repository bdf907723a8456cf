/* Each element has room for as many faces as any element needs. A face is its side plus one, or 0 if the room
 * is empty, and then [a + n b][MATCHED_VALUES]. */
#include "host/models/wall/stored_samples.h"

#include <string.h>

#include "host/base/all_to_all.h"
#include "host/base/memory.h"
#include "host/scheme/lagrange.h"
#include "kernels/models/wall/arguments.h"

static const char *const name = "wall_model/filtered";

static size_t face_values(int n) {
    return (size_t)MATCHED_VALUES * n * n;
}

static LocalIndex face_at(const StoredWallSamples *memory, size_t index) {
    return *(const LocalIndex *)records_at(memory->faces, index);
}

DsemStatus wall_samples_save(const StoredWallSamples *memory, Checkpoint *checkpoint) {
    const Mesh *mesh = memory->mesh;
    const size_t values = face_values(memory->basis->n);
    SCOPED unsigned *sides = NEW(unsigned, mesh->count);
    int most = 0;
    for (size_t i = 0; i < memory->faces->count; i++) {
        const int count =
            __builtin_popcount(sides[face_at(memory, i) / SIDES] |= 1U << face_at(memory, i) % SIDES);
        most = count > most ? count : most;
    }
    const size_t width = largest_over_ranks(mesh->comm, most) * (1 + values);
    SCOPED double *stored = NEW(double, width * mesh->count);
    for (size_t i = 0; i < memory->faces->count; i++) {
        const LocalIndex element = face_at(memory, i) / SIDES;
        const int side = face_at(memory, i) % SIDES;
        double *room =
            stored + element * width + __builtin_popcount(sides[element] & ((1U << side) - 1)) * (1 + values);
        room[0] = side + 1;
        memcpy(room + 1, memory->filtered + i * values, values * sizeof(double));
    }
    return width ? checkpoint_write_elements(checkpoint, name, (int64_t)width, stored) : DSEM_OK;
}

static void interpolate_face(const double *matrix, int n, int stored_n, const double *stored, double *face) {
    double halfway[MATCHED_VALUES * MAX_N * MAX_N];
    tensor_apply(matrix, n, 0, (int[]){stored_n, stored_n, 1}, MATCHED_VALUES, stored, halfway);
    tensor_apply(matrix, n, 1, (int[]){n, stored_n, 1}, MATCHED_VALUES, halfway, face);
}

DsemStatus wall_samples_restore(const StoredWallSamples *memory, Checkpoint *checkpoint) {
    const int64_t width = checkpoint_length(checkpoint, name);
    if (width <= 0)
        return DSEM_OK;
    SCOPED double *stored = NEW(double, width * memory->mesh->count);
    TRY(checkpoint_read_elements(checkpoint, name, width, stored));

    const int n = memory->basis->n;
    const int stored_n = checkpoint_header(checkpoint)->order + 1;
    const int64_t room_size = 1 + (int64_t)face_values(stored_n);
    double points[MAX_N];
    double matrix[MAX_N * MAX_N];
    points_chebyshev_gauss(stored_n, points);
    lagrange_interpolation(stored_n, points, n, memory->basis->solution, matrix);
    for (size_t i = 0; i < memory->faces->count; i++) {
        const double *rooms = stored + face_at(memory, i) / SIDES * width;
        for (int64_t room = 0; room + room_size <= width; room += room_size)
            if (rooms[room] == face_at(memory, i) % SIDES + 1)
                interpolate_face(matrix, n, stored_n, rooms + room + 1,
                                 memory->filtered + i * face_values(n));
    }
    return DSEM_OK;
}
