/* What the clock needs after each step: the stable step, faults, the mass flux and the load on the walls. */
#pragma once

#include "kernels/api/step_kernels.h"
#include "kernels/element/closure_flux.h"
#include "kernels/element/shock_flux.h"
#include "kernels/element/survey_walls.h"
#include "kernels/element/totals.h"

/* lengths[d] is |Ja^d|. */
KERNEL_FUNCTION real point_rate(const Element *element, const PointMetric *metric, Vector lengths, int point,
                                State state) {
    const Model *model = element->model;
    const Gas *gas = element->gas;
    const real sound = state_sound_speed(gas, state);
    real crossing = splat(0);
    UNROLLED (d, 3)
        crossing += real_abs(dot(state.velocity, metric->of[d])) + sound * lengths.at[d];
    const real narrowest = real_max(lengths.at[0], real_max(lengths.at[1], lengths.at[2]));
    crossing += SCALAR(model->limits.oblique_sound) * sound *
                (lengths.at[0] + lengths.at[1] + lengths.at[2] - narrowest);
    real rate = crossing * metric->inverse_jacobian * SCALAR(1 / model->limits.advection);
    if (model->viscous) {
        real diffusion = SCALAR(diffusivity_factor(gas) / model->limits.diffusion) *
                         molecular_viscosity(gas, state.theta) / state.density;
        if (model->closure.model)
            diffusion += SCALAR(1 / model->limits.eddy_diffusion) * closure_diffusivity(element, point);
        rate += diffusion * dot(lengths, lengths) * metric->inverse_jacobian * metric->inverse_jacobian;
    }
    if (has_shock_viscosity(model))
        rate += SCALAR(model->shock.stiffness / model->limits.eddy_diffusion) *
                shock_diffusivity_per_edge(element, point) * (lengths.at[0] + lengths.at[1] + lengths.at[2]) *
                metric->inverse_jacobian;
    if (model->sponge)
        rate += SCALAR(1 / STABLE_DECAY) *
                element_rows(element, model->sponge, VARIABLES + 1)[VARIABLES * element->stride + point];
    return rate;
}

KERNEL_FUNCTION void survey_points(const Element *element, const Totals *totals) {
    const int n = element->n;
    const Shape shape = element_shape(element);
    real rate = splat(0);
    real fault = splat(0);
    wide momentum = widen(splat(0));
    FOR_EACH_3D (i, n, j, n, k, n) {
        const int point = element_point(element, i, j, k);
        const Conserved conserved = element_conserved(element, point);
        const State state = state_of(element->gas, conserved);
        const PointMetric metric = point_metric_at(element, shape, point);
        Vector lengths;
        UNROLLED (d, 3)
            lengths.at[d] = shape == SHAPE_CURVED ? real_sqrt(dot(metric.of[d], metric.of[d]))
                                                  : element->values[ELEMENT_AREA + d];
        rate = real_max(rate, point_rate(element, &metric, lengths, point, state));
        const mask is_sound =
            (state.density > splat(0)) & (state.theta > splat(0)) & (state_pressure(state) < splat(INFINITY));
        fault = choose(is_sound, fault, splat(1));
        momentum += point_volume(element, i, j, k) * widen(conserved.at[1]);
    }
    element_add_maximum(element, totals, STEP_MAXIMUM_RATE, real_abs(rate));
    element_add_maximum(element, totals, STEP_MAXIMUM_FAULT, fault);
    element_add_sum(element, totals, STEP_SUM_MOMENTUM, momentum);
}

KERNEL_FUNCTION void kernel_survey(const Element *element, const SurveyArgs *args, real *scratch) {
    (void)scratch;
    survey_points(element, &args->totals);
    if (element->pack.boundary_sides)
        survey_walls(element, &args->totals);
}
