/* The listed kernels of a time step. The two passes of a stage are each back end's own. */
#pragma once

#include "kernels/step/boundary_values.h"
#include "kernels/step/clock.h"
#include "kernels/step/measure.h"
#include "kernels/step/symptoms.h"

KERNEL_FUNCTION void kernel_face_states(const Element *element, const NoArgs *args, real *scratch) {
    (void)args, (void)scratch;
    publish_face_states(element);
}
