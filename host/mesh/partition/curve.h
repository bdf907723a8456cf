/* Numbering the elements along a Hilbert curve. */
#pragma once

#include "host/mesh/draft.h"

enum { CURVE_BITS = 21 };

/* The position along the curve of a cell of a cube with 2^CURVE_BITS cells a side. */
uint64_t curve_position(const uint32_t cell[3]);

/* Collective. Sorts the draft's elements along the curve by their `place`, and moves them so that each rank
 * holds an even, contiguous share. Sets mesh.first and mesh.count. */
void curve_sort(Draft *draft);
