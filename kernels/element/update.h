/* The update pass: completes the register and advances the state. */
#pragma once

#include "kernels/api/step_kernels.h"
#include "kernels/element/face_access.h"
#include "kernels/element/metrics.h"

KERNEL_FUNCTION bool has_sources(const Model *model) {
    return model->forced || model->source || model->sponge;
}

/* The rate of change that is not a flux divergence. */
KERNEL_FUNCTION Conserved point_sources(const Element *element, scalar force, int point,
                                        Conserved conserved) {
    const Model *model = element->model;
    const int stride = element->stride;
    Conserved rate = {
        {splat(0), splat(force), splat(0), splat(0), force * conserved.at[1] / conserved.at[0]}};
    if (model->source) {
        const real *source = element_rows(element, model->source, VARIABLES) + point;
        UNROLLED (v, VARIABLES)
            rate.at[v] += source[v * stride];
    }
    if (model->sponge) {
        const real *sponge = element_rows(element, model->sponge, VARIABLES + 1) + point;
        UNROLLED (v, VARIABLES)
            rate.at[v] += sponge[v * stride] - sponge[VARIABLES * stride] * conserved.at[v];
    }
    return rate;
}

/* What the neighbours' halves of the viscous flux add to the divergence: one column of the derivative each.
 */
KERNEL_FUNCTION real lifted_halves(const Element *element, int variable, int i, int j, int k) {
    const real *lift = (const real *)element->model->operators.lift;
    const int last = element->n - 1;
    return (lift[i] * face_across(element, FACE_FLUXES, 0, variable, j, k) +
            lift[last - i] * face_across(element, FACE_FLUXES, 1, variable, j, k)) +
           (lift[j] * face_across(element, FACE_FLUXES, 2, variable, i, k) +
            lift[last - j] * face_across(element, FACE_FLUXES, 3, variable, i, k) +
            lift[k] * face_across(element, FACE_FLUXES, 4, variable, i, j) +
            lift[last - k] * face_across(element, FACE_FLUXES, 5, variable, i, j));
}

KERNEL_FUNCTION void advance_points(const Element *element, const StageArgs *args, Shape shape,
                                    bool is_viscous, bool with_sources) {
    const int n = element->n;
    const int stride = element->stride;
    const scalar advance = SCALAR(args->weight * element->model->clock->dt);
    const scalar force = SCALAR(element->model->clock->force);
    real *residual = element_rows(element, element->model->residual, VARIABLES);
    FOR_EACH_3D (i, n, j, n, k, n) {
        const int point = element_point(element, i, j, k);
        const real inverse_jacobian = inverse_jacobian_at(element, shape, point);
        Conserved conserved = element_conserved(element, point);
        Conserved decrease = conserved_load(residual + point, stride);
        if (is_viscous)
            UNROLLED (v, VISCOUS_VARIABLES)
                decrease.at[1 + v] += lifted_halves(element, v, i, j, k);
        if (with_sources) {
            const real jacobian = jacobian_at(element, shape, point);
            const Conserved rate = point_sources(element, force, point, conserved);
            UNROLLED (v, VARIABLES)
                decrease.at[v] -= jacobian * rate.at[v];
        }
        /* The next step starts its register afresh. */
        if ((is_viscous || with_sources) && !args->is_last)
            conserved_store(residual + point, stride, decrease);
        UNROLLED (v, VARIABLES)
            conserved.at[v] -= advance * inverse_jacobian * decrease.at[v];
        conserved_store(element->state + point, stride, conserved);
    }
}
