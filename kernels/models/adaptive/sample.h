/* Integrates the flow over the stations of the adaptive length. */
#pragma once

#include "kernels/models/adaptive/arguments.h"
#include "kernels/models/les/factors.h"
#include "kernels/scheme/gradients.h"
#include "kernels/scheme/totals.h"

KERNEL_FUNCTION bool adaptive_is_due(const Domain *domain, const AdaptiveArgs *args) {
    return domain->clock->step % args->every == 0;
}

KERNEL_FUNCTION const ElementStations *stations_of(const Element *element, const AdaptiveArgs *args,
                                                   int lane) {
    return &args->elements[(size_t)element->index * LANES + lane];
}

KERNEL_FUNCTION bool pack_samples(const Element *element, const AdaptiveArgs *args, int wall) {
    bool found = false;
    FOR_EACH_LANE (lane)
        found |= stations_of(element, args, lane)->sampled[wall] != NO_STATION;
    return found;
}

KERNEL_FUNCTION real velocity_derivative(const Gradients *gradients, int component, int along) {
    Vector derivatives;
    UNROLLED (axis, 3)
        derivatives.at[axis] = vector_component(gradients->velocity[axis], along);
    return vector_component(derivatives, component);
}

KERNEL_FUNCTION void sample_point(const Element *element, real *scratch, int stream, int side, LinePoint at,
                                  wide *sums) {
    const Closure *closure = &element->domain->closure;
    const int normal = side / 2;
    const int point = element_point(element, at.i, at.j, at.k);
    const State state = element_state(element, point);
    const Gradients gradients = gradients_at(element, scratch, point);
    const real away = -outward_sign(side);
    const real speed = vector_component(state.velocity, stream);
    const real slope = away * velocity_derivative(&gradients, stream, normal);
    const real shear = slope + away * velocity_derivative(&gradients, normal, stream);

    real unit_viscosity = state.density * strain_rate(&gradients);
    if (closure->shock_sensor)
        unit_viscosity *= shock_sensor(&gradients);
    const real unit_dissipation =
        unit_viscosity * strain_squared(tensor_deviator(velocity_gradient(&gradients)));
    const real length_squared = element_field(element, &closure->coefficients)[point];
    const real viscosity = molecular_viscosity(element->gas, state.theta) + length_squared * unit_viscosity;

    const wide volume = point_volume(element, at.i, at.j, at.k);
    const wide mass = volume * widen(state.density);
    const wide normal_momentum = mass * widen(away * vector_component(state.velocity, normal));
    sums[SAMPLE_VOLUME] += volume;
    sums[SAMPLE_SPACING_SQUARED] += volume * widen(spacing_squared(element));
    sums[SAMPLE_MASS] += mass;
    sums[SAMPLE_MOMENTUM] += mass * widen(speed);
    sums[SAMPLE_NORMAL_MOMENTUM] += normal_momentum;
    sums[SAMPLE_MOMENTUM_FLUX] += normal_momentum * widen(speed);
    sums[SAMPLE_SLOPE] += volume * widen(slope);
    sums[SAMPLE_DIFFUSED_STRESS] += volume * widen(viscosity * shear);
    sums[SAMPLE_DISSIPATION] += volume * widen(length_squared * unit_dissipation);
    sums[SAMPLE_UNIT_DISSIPATION] += volume * widen(unit_dissipation);
}

/* The wall model's load of this step lies in the slot across the wall. */
KERNEL_FUNCTION void sample_wall_point(const Element *element, int stream, int side, int a, int b,
                                       wide *sums) {
    const double *weights = element->domain->operators.weights;
    real area = face_metric_at(element, element_shape(element), side, a, b).area;
    real force = splat(0);
    FOR_EACH_LANE (lane) {
        const FaceAcross across = element_across(element, lane, side);
        if (across.type == BOUNDARY_NONE)
            LANE(area, lane) = 0;
        else
            LANE(force, lane) =
                face_slot(element->domain, FACE_FLUXES,
                          across.slot)[a + element->n * (b + element->n * (VISCOUS_MOMENTUM + stream))];
    }
    sums[SAMPLE_WALL_AREA] += weights[a] * weights[b] * widen(area);
    sums[SAMPLE_WALL_FORCE] += weights[a] * weights[b] * widen(force);
}

/* Along one direction and then the other, so that a GPU has n^2 lines to share out. */
KERNEL_FUNCTION void sample_stations(const Element *element, const AdaptiveArgs *args, real *scratch,
                                     int wall) {
    const int n = element->n;
    const int side = adaptive_wall_side(args->stream, wall);
    wide *line_sums = (wide *)(scratch + GRADIENT_VALUES * element_points(element));
    FOR_EACH_2D (station, n, a, n) {
        wide sums[SAMPLE_SUMS];
        UNROLLED (sum, SAMPLE_SUMS)
            sums[sum] = widen(splat(0));
        for (int b = 0; b < n; b++)
            sample_point(element, scratch, args->stream, side,
                         line_point(side / 2, counted_from_wall(wall, n, station), a, b), sums);
        for (int b = 0; b < n && station == 0 && face_is_boundary(element, side); b++)
            sample_wall_point(element, args->stream, side, a, b, sums);
        UNROLLED (sum, SAMPLE_SUMS)
            line_sums[(sum * n + a) * n + station] = sums[sum];
    }
    team_barrier();
    FOR_EACH_2D (station, n, sum, SAMPLE_SUMS) {
        wide part = widen(splat(0));
        for (int a = 0; a < n; a++)
            part += line_sums[(sum * n + a) * n + station];
        FOR_EACH_LANE (lane) {
            const int first = stations_of(element, args, lane)->sampled[wall];
            if (first != NO_STATION && lane < element->pack.live)
                total_add(&args->sums[(size_t)(first + station) * SAMPLE_SUMS + sum], LANE(part, lane));
        }
    }
    team_barrier();
}

/* Scratch: line_sums_scratch. */
KERNEL_FUNCTION void kernel_adaptive_sample(const Element *element, const AdaptiveArgs *args, real *scratch) {
    if (!adaptive_is_due(element->domain, args))
        return;
    bool has_gradients = false;
    for (int wall = 0; wall < ADAPTIVE_WALLS; wall++) {
        if (!pack_samples(element, args, wall))
            continue;
        if (!has_gradients)
            element_gradients(element, scratch);
        has_gradients = true;
        sample_stations(element, args, scratch, wall);
    }
}
