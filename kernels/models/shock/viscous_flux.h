/* Where the entropy viscosity enters the step.
 *
 * It diffuses velocity and temperature along each edge of an element in proportion to that edge's length.
 * One viscosity for all directions would smear the boundary layer in a flat element, and ruin its time step.
 */
#pragma once

#include "kernels/equations/viscous.h"
#include "kernels/scheme/metrics.h"

KERNEL_FUNCTION bool has_shock_viscosity(const Domain *domain) {
    return domain->shock.speed.data != NULL;
}

/* Diffusivity over the length of the edge. These functions are only called if there is a viscosity. */
KERNEL_FUNCTION real shock_diffusivity_per_edge(const Element *element, int point) {
    return element_field(element, &element->domain->shock.speed)[point] * SCALAR(1.0 / element->n);
}

/* The derivative of position along reference coordinate d. */
KERNEL_FUNCTION Vector edge_at(const Element *element, int d, int point) {
    const Shape shape = element_shape(element);
    const Vector left = vector_scale(inverse_jacobian_at(element, shape, point),
                                     metric_at(element, shape, (d + 1) % 3, point));
    const Vector right = metric_at(element, shape, (d + 2) % 3, point);
    Vector edge;
    UNROLLED (i, 3)
        edge.at[i] =
            left.at[(i + 1) % 3] * right.at[(i + 2) % 3] - left.at[(i + 2) % 3] * right.at[(i + 1) % 3];
    return edge;
}

KERNEL_FUNCTION void shock_add_flux(const Element *element, int point, const Gradients *gradients,
                                    ViscousFlux *flux) {
    const real per_edge = element->state[point] * shock_diffusivity_per_edge(element, point);
    const scalar conduction = SCALAR(element->domain->shock.conduction);
    if (element_shape(element) == SHAPE_CARTESIAN) {
        UNROLLED (d, 3) {
            const real viscosity = per_edge * (element->values[ELEMENT_INVERSE_JACOBIAN] *
                                               element->values[ELEMENT_AREA + (d + 1) % 3] *
                                               element->values[ELEMENT_AREA + (d + 2) % 3]);
            UNROLLED (i, 3)
                flux->stress[i].at[d] += viscosity * gradients->velocity[i].at[d];
            flux->conduction.at[d] += conduction * viscosity * gradients->theta.at[d];
        }
        return;
    }
    UNROLLED (d, 3) {
        const Vector edge = edge_at(element, d, point);
        const real weight = per_edge / real_sqrt(dot(edge, edge));
        UNROLLED (i, 3)
            flux->stress[i] = vector_step(flux->stress[i], weight * dot(edge, gradients->velocity[i]), edge);
        flux->conduction =
            vector_step(flux->conduction, conduction * weight * dot(edge, gradients->theta), edge);
    }
}

/* The viscosity along the element's shortest edge. */
KERNEL_FUNCTION real shock_viscosity(const Element *element, int point) {
    real shortest = splat(INFINITY);
    UNROLLED (d, 3) {
        const Vector edge = edge_at(element, d, point);
        shortest = real_min(shortest, dot(edge, edge));
    }
    return element->state[point] * shock_diffusivity_per_edge(element, point) * real_sqrt(shortest);
}
