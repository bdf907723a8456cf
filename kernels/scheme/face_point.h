/* The states on both sides of one face point, boundaries included. */
#pragma once

#include "kernels/equations/boundaries/boundaries.h"
#include "kernels/scheme/face_access.h"
#include "kernels/scheme/metrics.h"

typedef struct {
    State inside;
    State outer;  /* the other side of the Riemann problem */
    State face;   /* gives the gradients and the work their velocity and theta */
    State target; /* what the penalty draws the inside towards */
} FacePoint;

KERNEL_FUNCTION void apply_boundaries(const Element *element, int side, int a, int b, Conserved across,
                                      FacePoint *point) {
    const Vector normal = face_metric_at(element, element_shape(element), side, a, b).normal;
    /* The slot of a boundary holds primitive variables. */
    const State given = {across.density, across.momentum, across.energy};
    const BoundaryPoint boundary = {element->gas, point->inside, given,
                                    vector_scale(outward_sign(side), normal)};
    int done = 1 << BOUNDARY_NONE;
    FOR_EACH_LANE (lane) {
        const int type = element_across(element, lane, side).type;
        if (done >> type & 1)
            continue;
        done |= 1 << type;
        const BoundaryStates states = boundary_states(type, &boundary);
        const mask applies = face_has_type(element, side, type);
        point->outer = state_choose(applies, states.outer, point->outer);
        point->face = state_choose(applies, states.face, point->face);
        point->target = state_choose(applies, states.face, point->target);
    }
}

/* Needs faces_fetch(FACE_STATES). */
KERNEL_FUNCTION FacePoint face_point(const Element *element, bool is_boundary, int side, int a, int b,
                                     Conserved inside) {
    Conserved across;
    Conserved mean;
    UNROLLED (v, VARIABLES) {
        CONSERVED_AT(across, v) = face_across(element, FACE_STATES, side, v, a, b);
        CONSERVED_AT(mean, v) = SCALAR(0.5) * (CONSERVED_AT(inside, v) + CONSERVED_AT(across, v));
    }
    FacePoint point;
    point.inside = state_of(element->gas, inside);
    point.outer = state_of(element->gas, across);
    point.face = state_of(element->gas, mean);
    point.target = point.outer;
    if (is_boundary)
        apply_boundaries(element, side, a, b, across, &point);
    return point;
}
