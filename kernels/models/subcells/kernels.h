/* The listed kernels of subcell blending. */
#pragma once

#include "kernels/models/subcells/sensor.h"

KERNEL_FUNCTION void kernel_subcell_sensor(const Element *element, const NoArgs *args, real *scratch) {
    (void)args;
    subcell_sensor(element, scratch);
}
