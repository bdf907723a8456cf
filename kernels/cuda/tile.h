/* Arrays of an element's points in scratch, padded against bank conflicts. */
#pragma once

#include "kernels/cuda/team.h"

#define LAYOUT_FUNCTION static constexpr __host__ __device__ inline

constexpr int BANKS = 128 / sizeof(real);

/* In reals: where a tile starts in the scratch, and the steps between its variables and its points. */
struct Tile {
    int start, variable, i, j, k;
};

/* Where point (i, j, k) of the tile's first variable lies in the scratch, in reals. */
LAYOUT_FUNCTION int tile_offset(Tile tile, int i, int j, int k) {
    return tile.start + i * tile.i + j * tile.j + k * tile.k;
}

/* The first step of at least `least` at which one variable's lines go on in the banks where the last ended.
 */
LAYOUT_FUNCTION int variable_step(int n, int least) {
    return least + ((n * n - least) % BANKS + BANKS) % BANKS;
}

/* The passes through the banks that threads need to touch all points in their natural order. */
LAYOUT_FUNCTION int point_passes(int n, Tile tile) {
    int passes = 0;
    for (int first = 0; first < n * n * n; first += BANKS) {
        int uses[BANKS] = {};
        int most = 0;
        for (int point = first; point < first + BANKS && point < n * n * n; point++) {
            const int count = ++uses[tile_offset(tile, point % n, point / n % n, point / (n * n)) % BANKS];
            most = count > most ? count : most;
        }
        passes += most;
    }
    return passes;
}

/* `length` points along `direction`, in planes `pitch` apart. Neighbouring lines lie side by side. */
LAYOUT_FUNCTION Tile plane_tile(int n, int direction, int length, int pitch) {
    return {0, variable_step(n, length * pitch), direction == 0 ? pitch : 1,
            direction == 0 ? 1 : (direction == 1 ? pitch : n), direction == 2 ? pitch : n};
}

/* For work both along the lines of `direction` and point by point. */
LAYOUT_FUNCTION Tile line_tile(int n, int direction, int length) {
    if (direction == 1 && n % 4 == 0)
        return {0, variable_step(n, length * n * n), 1, n, length * n};
#ifdef DSEM_N
    Tile best = plane_tile(n, direction, length, n * n);
    for (int padding = 1; padding <= 8; padding++) {
        const Tile other = plane_tile(n, direction, length, n * n + padding);
        best = point_passes(n, other) < point_passes(n, best) ? other : best;
    }
    return best;
#else
    return plane_tile(n, direction, length, n * n | 1);
#endif
}

/* The tile as lines along one direction, for lines_apply. */
KERNEL_FUNCTION Lines tile_lines(real *scratch, Tile tile, int direction) {
    return {scratch + tile.start, tile.variable, direction == 0 ? tile.i : (direction == 1 ? tile.j : tile.k),
            direction == 0 ? tile.j : tile.i, direction == 2 ? tile.j : tile.k};
}

/* The address of the first variable at solution point i + n j + n^2 k. */
KERNEL_FUNCTION real *tile_point(real *scratch, Tile tile, int n, int point) {
    const int row = quotient(point, n);
    const int k = quotient(row, n);
    return scratch + tile_offset(tile, point - row * n, row - k * n, k);
}
