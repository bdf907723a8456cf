/* Zhang and Shu's limiter. It shrinks an element's state towards its mean, which conserves, until density and
 * pressure keep a share of their means at all solution and flux points. */
#pragma once

#include "kernels/scheme/face_access.h"
#include "kernels/scheme/metrics.h"

/* A point is mended to the floor once it is below this share of it, so that a second pass changes nothing. */
#define FLOOR_TOLERANCE 0.9

/* If no point deviates more from a sound state, density and pressure stay within 1/3 and 1.4 times its own,
 * and so above HIGHEST_POSITIVITY_FLOOR of their means. */
#define SAFE_DEVIATION 0.4

/* The quick test, which most elements pass. It measures mass, momentum and energy in the frame of one point.
 * They are linear in the state, so their bounds carry over to the flux points. */
KERNEL_FUNCTION mask positivity_is_in_doubt(const Element *element, const PositivityArgs *args) {
    const int middle = element->n / 2;
    const State base = element_state(element, element_point(element, middle, middle, middle));
    const real per_density = 1 / base.density;
    const real per_energy = SCALAR(element->gas->gamma - 1) / state_pressure(base);
    const real per_momentum_squared = SCALAR(0.5) * per_density * per_energy;
    const real half_speed_squared = SCALAR(0.5) * dot(base.velocity, base.velocity);
    real largest = splat(0);
    FOR_EACH (point, element_points(element)) {
        const Conserved conserved = element_conserved(element, point);
        const Vector momentum = conserved.momentum;
        const Vector drift = vector_step(momentum, -conserved.density, base.velocity);
        const real density = per_density * conserved.density - 1;
        const real energy = per_energy * (conserved.energy - dot(momentum, base.velocity) +
                                          half_speed_squared * conserved.density) -
                            1;
        largest = real_max(real_max(largest, per_momentum_squared * dot(drift, drift)),
                           real_max(density * density, energy * energy));
    }
    const double safe = SAFE_DEVIATION / args->lebesgue;
    return mask_not((team_max(largest) < splat(safe * safe)) & (base.density > splat(0)) &
                    (base.theta > splat(0)));
}

KERNEL_FUNCTION Conserved element_mean(const Element *element) {
    const int n = element->n;
    wide sums[VARIABLES];
    wide volume = widen(splat(0));
    UNROLLED (v, VARIABLES)
        sums[v] = volume;
    FOR_EACH_3D (i, n, j, n, k, n) {
        const wide share = point_volume(element, i, j, k);
        const Conserved conserved = element_conserved(element, element_point(element, i, j, k));
        volume += share;
        UNROLLED (v, VARIABLES)
            sums[v] += share * widen(CONSERVED_AT(conserved, v));
    }
    volume = team_sum(volume);
    Conserved mean;
    UNROLLED (v, VARIABLES)
        CONSERVED_AT(mean, v) = narrow(team_sum(sums[v]) / volume);
    return mean;
}

KERNEL_FUNCTION Conserved towards_mean(Conserved mean, real kept, Conserved conserved) {
    UNROLLED (v, VARIABLES)
        CONSERVED_AT(conserved, v) =
            CONSERVED_AT(mean, v) + kept * (CONSERVED_AT(conserved, v) - CONSERVED_AT(mean, v));
    return conserved;
}

typedef struct {
    Conserved mean;
    real pressure; /* of the mean */
    scalar density_floor, pressure_floor;
} PositivityBounds;

/* The share of `mean - value` to keep, if `value` is too low. */
KERNEL_FUNCTION real share_above_floor(scalar floor, real mean, real value) {
    return choose(value < SCALAR(FLOOR_TOLERANCE) * floor * mean, (1 - floor) * mean / (mean - value),
                  splat(1));
}

/* The share of its deviation from the mean that one point must lose. Pressure is concave in the conserved
 * state, so taking it as linear errs on the safe side. */
KERNEL_FUNCTION real positivity_loss(const Gas *gas, const PositivityBounds *bounds, Conserved conserved) {
    const real for_density =
        share_above_floor(bounds->density_floor, bounds->mean.density, conserved.density);
    const real pressure = state_pressure(state_of(gas, towards_mean(bounds->mean, for_density, conserved)));
    return 1 - for_density * share_above_floor(bounds->pressure_floor, bounds->pressure, pressure);
}

KERNEL_FUNCTION real largest_flux_point_loss(const Element *element, const PositivityBounds *bounds,
                                             real *scratch) {
    const int n = element->n;
    const Lines states = flux_lines(element, scratch);
    real loss = splat(0);
    for (int d = 0; d < 3; d++)
        for (int first = 0; first < n; first += BUNDLE_PLANES(n)) {
            const Bundle bundle = {d, first, BUNDLE_PLANES(n)};
            lines_apply(element, LINE_INTERPOLATE, element->to_flux, bundle, VARIABLES,
                        point_lines(element, bundle, element->state, element->stride), states, 0);
            team_barrier();
            FOR_EACH_3D (a, n, b, bundle.count, m, n + 1)
                loss = real_max(loss,
                                positivity_loss(element->gas, bounds,
                                                conserved_load(lines_at(states, m, a, b), states.variable)));
            team_barrier();
        }
    return loss;
}

/* Limits the lanes that are in doubt, and returns whether any has changed. The flux points are looked at only
 * if there is `scratch`, of flux_states_scratch. The caller publishes the faces. */
COLD_FUNCTION bool positivity_limit(const Element *element, double density_floor, double pressure_floor,
                                    mask is_in_doubt, real *scratch) {
    const Conserved mean = element_mean(element);
    const PositivityBounds bounds = {mean, state_pressure(state_of(element->gas, mean)),
                                     SCALAR(density_floor), SCALAR(pressure_floor)};
    real loss = scratch ? largest_flux_point_loss(element, &bounds, scratch) : splat(0);
    FOR_EACH (point, element_points(element))
        loss = real_max(loss, positivity_loss(element->gas, &bounds, element_conserved(element, point)));
    /* A stage may leave even the mean unphysical, and the next may mend it. If not, the run stops. */
    loss = choose((mean.density > splat(0)) & (bounds.pressure > splat(0)), team_max(loss), splat(1));
    const mask is_limited = is_in_doubt & (loss > splat(0));
    if (!any(is_limited))
        return false;
    FOR_EACH (point, element_points(element)) {
        const Conserved before = element_conserved(element, point);
        const Conserved after = towards_mean(mean, 1 - loss, before);
        conserved_store(element->state + point, element->stride, conserved_choose(is_limited, after, before));
    }
    team_barrier();
    return true;
}

KERNEL_FUNCTION void kernel_positivity(const Element *element, const PositivityArgs *args, real *scratch) {
    const mask is_in_doubt = positivity_is_in_doubt(element, args);
    if (any(is_in_doubt) && positivity_limit(element, args->floor, args->floor, is_in_doubt, scratch))
        publish_face_states(element);
}
