/* The gradients that the step uses, for kernels outside it. */
#pragma once

#include "kernels/api/kernel_list.h"
#include "kernels/element/stress.h"

/* Fills the start of `scratch`, which is gradients_scratch(n) long, for gradients_at, and ends with a
 * barrier. The host calls solver_share_faces first. */
COLD_FUNCTION void element_gradients(const Element *element, real *scratch) {
    const int points = element_points(element);
    faces_fetch(element, FACE_STATES);
    for (int d = 0; d < 3; d++) {
        Sweep sweep;
        sweep.states = flux_lines(element, scratch + GRADIENT_VALUES * points);
        sweep.faces = sweep.states;
        for (int first = 0; first < element->n; first += BUNDLE_PLANES(element->n)) {
            const Bundle bundle = {d, first, BUNDLE_PLANES(element->n)};
            sweep.bundle = bundle;
            sweep.viscous = point_lines(element, bundle, scratch + d * VISCOUS_VARIABLES * points, points);
            sweep_states(element, &sweep);
            sweep_derivatives(element, &sweep);
        }
    }
}

KERNEL_FUNCTION Gradients gradients_at(const Element *element, real *scratch, int point) {
    const PointMetric metric = point_metric_at(element, element_shape(element), point);
    return gradients_of_rows(SHAPE_AFFINE, &metric, scratch + point, element_points(element));
}
