/* The solution points of a line, seen as finite volumes. */
#pragma once

#include "kernels/scheme/element.h"

/* One of the SUBCELL_ROWS. */
KERNEL_FUNCTION const real *subcell_row(const Element *element, int row) {
    return (const real *)element->domain->subcells.geometry + row * (element->n + 1);
}
