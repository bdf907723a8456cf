/* Grids of cubic cells, one for each power of two, in which things near each other find each other. */
#pragma once

#include <stdint.h>

enum { MAX_TOUCHED_CELLS = 8 };

/* The level of the grid whose cells are between one and two times as wide as `size`. */
int cells_level(double size);

/* Fills `keys` with the hash keys of the cells that a box touches, and returns their count. The box may be no
 * wider than one cell of that level. */
int cells_touched(int level, const double lower[3], const double upper[3], uint64_t keys[MAX_TOUCHED_CELLS]);

/* The key of the cell that holds the point. */
uint64_t cells_key(int level, const double point[3]);
