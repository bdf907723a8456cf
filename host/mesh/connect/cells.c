#include "host/mesh/connect/cells.h"

#include <math.h>

#include "host/base/records.h"

/* Odd widths and origins keep the round numbers of real meshes away from the borders. */
#define UNIT_WIDTH 1.1370823
#define ORIGIN 0.3819660

int cells_level(double size) {
    return ilogb(size / UNIT_WIDTH) + 1;
}

static double cell_of(int level, double coordinate) {
    return floor(ldexp(coordinate / UNIT_WIDTH, -level) + ORIGIN);
}

int cells_touched(int level, const double lower[3], const double upper[3], uint64_t keys[MAX_TOUCHED_CELLS]) {
    double ends[2][3];
    int crossed = 0;
    for (int d = 0; d < 3; d++) {
        ends[0][d] = cell_of(level, lower[d]);
        ends[1][d] = cell_of(level, upper[d]);
        crossed |= (ends[0][d] != ends[1][d]) << d;
    }
    int count = 0;
    for (int corner = 0; corner < MAX_TOUCHED_CELLS; corner++) {
        const double cell[3] = {ends[corner & 1][0], ends[corner >> 1 & 1][1], ends[corner >> 2][2]};
        if (!(corner & ~crossed))
            keys[count++] = hash_add(hash_point(cell), (uint64_t)level);
    }
    return count;
}

uint64_t cells_key(int level, const double point[3]) {
    uint64_t keys[MAX_TOUCHED_CELLS] = {0};
    cells_touched(level, point, point, keys);
    return keys[0];
}
