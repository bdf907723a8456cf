/* Metric terms at an element's points. A hot loop passes a constant `shape`, and so gets its own copy. */
#pragma once

#include "kernels/scheme/element.h"

KERNEL_FUNCTION Shape element_shape(const Element *element) {
    return (Shape)element->pack.shape;
}

/* Ja^d at a solution point. */
KERNEL_FUNCTION Vector metric_at(const Element *element, Shape shape, int direction, int point) {
    const int first = ELEMENT_METRIC + 3 * direction;
    return shape == SHAPE_CURVED
               ? vector_load(element->curved + first * element->stride + point, element->stride)
               : vector_load(element->values + first, 1);
}

KERNEL_FUNCTION real inverse_jacobian_at(const Element *element, Shape shape, int point) {
    return shape == SHAPE_CURVED ? element->curved[ELEMENT_INVERSE_JACOBIAN * element->stride + point]
                                 : element->values[ELEMENT_INVERSE_JACOBIAN];
}

KERNEL_FUNCTION real jacobian_at(const Element *element, Shape shape, int point) {
    return shape == SHAPE_CURVED ? 1 / inverse_jacobian_at(element, shape, point)
                                 : element->values[ELEMENT_VOLUME];
}

/* Ja^d at flux point m of the line (a, b) of direction d. */
KERNEL_FUNCTION Vector flux_metric_at(const Element *element, Shape shape, int direction, int m, int a,
                                      int b) {
    const int n = element->n;
    return shape == SHAPE_CURVED
               ? vector_load(element->curved + curved_flux_offset(n, element->stride, direction, 0, m, a, b),
                             (n + 1) * n)
               : vector_load(element->values + ELEMENT_METRIC + 3 * direction, 1);
}

typedef struct {
    Vector normal; /* along increasing reference coordinate: inward on an even side */
    real area;     /* per reference area */
} FaceMetric;

KERNEL_FUNCTION FaceMetric face_metric_at(const Element *element, Shape shape, int side, int a, int b) {
    const int direction = side / 2;
    FaceMetric face;
    if (shape == SHAPE_CURVED) {
        const Vector metric = flux_metric_at(element, shape, direction, side % 2 * element->n, a, b);
        face.area = real_sqrt(dot(metric, metric));
        face.normal = vector_scale(1 / face.area, metric);
    } else {
        face.area = element->values[ELEMENT_AREA + direction];
        face.normal = vector_load(element->values + ELEMENT_NORMAL + 3 * direction, 1);
    }
    return face;
}

KERNEL_FUNCTION real outward_sign(int side) {
    return splat(side % 2 ? 1 : -1);
}

typedef struct {
    Vector of[3];
    real inverse_jacobian;
} PointMetric;

KERNEL_FUNCTION PointMetric point_metric_at(const Element *element, Shape shape, int point) {
    PointMetric metric;
    UNROLLED (d, 3)
        metric.of[d] = metric_at(element, shape, d, point);
    metric.inverse_jacobian = inverse_jacobian_at(element, shape, point);
    return metric;
}

/* From derivatives along the three reference coordinates. */
KERNEL_FUNCTION Vector physical_gradient(Shape shape, const PointMetric *metric, Vector reference) {
    Vector gradient;
    UNROLLED (axis, 3) {
        gradient.at[axis] = metric->inverse_jacobian * metric->of[axis].at[axis] * reference.at[axis];
        UNROLLED (d, 3)
            if (d != axis && shape != SHAPE_CARTESIAN)
                gradient.at[axis] += metric->inverse_jacobian * metric->of[d].at[axis] * reference.at[d];
    }
    return gradient;
}

/* Ja^d . vector */
KERNEL_FUNCTION real contravariant(Shape shape, const PointMetric *metric, int direction, Vector vector) {
    return shape == SHAPE_CARTESIAN ? metric->of[direction].at[direction] * vector.at[direction]
                                    : dot(metric->of[direction], vector);
}

/* In the reference element; they sum to 1. */
KERNEL_FUNCTION scalar reference_weight(const Element *element, int i, int j, int k) {
    const double *weights = element->domain->operators.weights;
    return SCALAR(weights[j] * weights[k] * weights[i]);
}

/* The volume that solution point (i, j, k) stands for. */
KERNEL_FUNCTION wide point_volume(const Element *element, int i, int j, int k) {
    const double *weights = element->domain->operators.weights;
    const wide jacobian =
        element_shape(element) == SHAPE_CURVED
            ? 1 / widen(inverse_jacobian_at(element, SHAPE_CURVED, element_point(element, i, j, k)))
            : widen(element->values[ELEMENT_VOLUME]);
    return weights[i] * weights[j] * weights[k] * jacobian;
}

KERNEL_FUNCTION real spacing_squared(const Element *element) {
    return element->values[ELEMENT_SPACING] * element->values[ELEMENT_SPACING];
}
