/* Grids of cubic cells, one for each power of two, in which things near each other find each other. */
#pragma once

#include <stdint.h>

enum { MAX_TOUCHED_CELLS = 8 };

/* The grid whose cells are between one and two times as wide as `size`. */
int cells_level(double size);

/* The keys of the cells of a grid that a box touches; it may be no wider than one cell. Returns their count.
 */
int cells_touched(int level, const double lower[3], const double upper[3], uint64_t keys[MAX_TOUCHED_CELLS]);

uint64_t cells_key(int level, const double point[3]);
