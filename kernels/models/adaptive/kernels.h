/* The adaptive length: from a sample to time averages, to Cs, to a length at each point. */
#pragma once

#include "kernels/models/adaptive/sample.h"

KERNEL_FUNCTION double station_sum(const AdaptiveArgs *args, int64_t station, int sum) {
    return exact_value(&args->sums[station * SAMPLE_SUMS + sum]);
}

KERNEL_FUNCTION double sampled_wall_stress(const AdaptiveArgs *args, int foot) {
    if (foot == NO_STATION)
        return 0;
    return station_sum(args, foot, SAMPLE_WALL_FORCE) / station_sum(args, foot, SAMPLE_WALL_AREA);
}

KERNEL_FUNCTION StationMeans sampled_means(const AdaptiveArgs *args, int64_t index) {
    const Station *station = &args->stations[index];
    const double per_volume = 1 / station_sum(args, index, SAMPLE_VOLUME);
    const double mass = station_sum(args, index, SAMPLE_MASS);
    const double resolved_stress =
        station_sum(args, index, SAMPLE_MOMENTUM) * station_sum(args, index, SAMPLE_NORMAL_MOMENTUM) / mass -
        station_sum(args, index, SAMPLE_MOMENTUM_FLUX);
    StationMeans now = args->means[index];
    now.density = per_volume * mass;
    now.slope = per_volume * station_sum(args, index, SAMPLE_SLOPE);
    now.spacing_squared = per_volume * station_sum(args, index, SAMPLE_SPACING_SQUARED);
    now.carried_stress = per_volume * (resolved_stress + station_sum(args, index, SAMPLE_DIFFUSED_STRESS));
    now.dissipation = per_volume * station_sum(args, index, SAMPLE_DISSIPATION);
    now.unit_dissipation = per_volume * station_sum(args, index, SAMPLE_UNIT_DISSIPATION);
    now.wall_stress = sampled_wall_stress(args, station->foot);
    /* In a duct the side walls and the secondary flow take a share that is not known in advance. */
    now.total_stress =
        args->is_channel
            ? now.wall_stress -
                  station->crossing * (now.wall_stress + sampled_wall_stress(args, station->far_foot))
            : now.carried_stress;
    return now;
}

KERNEL_FUNCTION void kernel_adaptive_average(const Domain *domain, const AdaptiveArgs *args, int64_t item) {
    if (!adaptive_is_due(domain, args))
        return;
    const StationMeans now = sampled_means(args, item);
    StationMeans *means = &args->means[item];
    const double passed = args->every * domain->clock->dt * sqrt(fabs(now.wall_stress) / now.density);
    if (!(passed > 0))
        return;
    const double renewed = passed / (passed + args->window);
    means->maturity += renewed * (1 - means->maturity);
    const double share = renewed / means->maturity;
#define RENEW(member) (means->member += share * (now.member - means->member))
    RENEW(density);
    RENEW(slope);
    RENEW(spacing_squared);
    RENEW(carried_stress);
    RENEW(total_stress);
    RENEW(wall_stress);
    RENEW(dissipation);
    RENEW(unit_dissipation);
#undef RENEW
    const Station *station = &args->stations[item];
    const double length = args->von_karman * station->distance / station->target;
    means->mixing_length_squared =
        length * length * fmin(fabs(means->total_stress / means->wall_stress), 1.0);
}

/* What the model must dissipate at a station: the production at the target slope, less all of the present
 * production that it does not take. That rest is transport, and the molecular and numerical dissipation. */
KERNEL_FUNCTION double wanted_dissipation(const AdaptiveArgs *args, const Station *station,
                                          const StationMeans *means) {
    const double friction_velocity = sqrt(fabs(means->wall_stress) / means->density);
    const double target_slope = copysign(friction_velocity, means->wall_stress) * station->target /
                                (args->von_karman * station->distance);
    return means->total_stress * target_slope - (means->carried_stress * means->slope - means->dissipation);
}

/* The Cs^2 that closes a layer's budget, if the stations at which `guess` would pass the mixing length stay
 * at that length. A mirror image shares the budget, or the two would drift apart. */
KERNEL_FUNCTION double closing_constant(const AdaptiveArgs *args, int n, int first, double guess) {
    const Station *own = &args->stations[first];
    double wanted = 0;
    double per_constant = 0;
    for (int i = 0; i < (own->is_mirrored ? 2 * n : n); i++) {
        const int index = i < n ? first + i : first - own->foot + own->far_foot + i - n;
        const Station *station = &args->stations[index];
        const StationMeans *means = &args->means[index];
        if (means->maturity == 0)
            continue;
        wanted += station->weight * wanted_dissipation(args, station, means);
        if (guess * means->spacing_squared > means->mixing_length_squared)
            wanted -= station->weight * means->unit_dissipation * means->mixing_length_squared;
        else
            per_constant += station->weight * means->unit_dissipation * means->spacing_squared;
    }
    return per_constant > 0 ? wanted / per_constant : guess;
}

/* The guesses rise, and each but the last brings one more station to its mixing length. */
KERNEL_FUNCTION void kernel_adaptive_constant(const Domain *domain, const AdaptiveArgs *args, int64_t item) {
    if (!adaptive_is_due(domain, args))
        return;
    const int n = domain->n;
    double found = 0;
    for (int round = 0; round <= 2 * n; round++) {
        const double next = closing_constant(args, n, (int)(item - item % n), found);
        if (!(next > found))
            break;
        found = next;
    }
    args->means[item].constant_squared =
        fmin(fmax(found, args->least * args->least), args->most * args->most);
}

/* Smagorinsky's length, with the damping of Mason and Thomson, gives way as the averages mature. */
KERNEL_FUNCTION double layer_length_squared(const AdaptiveArgs *args, int index, double first_squared,
                                            double spacing) {
    const StationMeans *means = &args->means[index];
    const double mixing = args->von_karman * args->stations[index].distance;
    const double damping = mixing / (mixing + sqrt(first_squared * spacing));
    const double damped = damping * damping * first_squared * spacing;
    const double adapted = fmin(means->constant_squared * spacing, means->mixing_length_squared);
    return damped + means->maturity * (adapted - damped);
}

/* `spacing` is Delta^2, and j and k count points across the stream. Near two walls the shorter length holds.
 * The core carries on the outermost Cs. */
KERNEL_FUNCTION double adapted_length_squared(const Element *element, const AdaptiveArgs *args,
                                              const ElementStations *stations, int j, int k, double spacing) {
    const double first_squared = element->domain->closure.constant;
    double shortest = HUGE_VAL;
    double core_sum = 0;
    int walls = 0;
    for (int wall = 0; wall < ADAPTIVE_WALLS; wall++) {
        if (stations->applied[wall] == NO_STATION)
            continue;
        const int index = stations->applied[wall] + counted_from_wall(wall, element->n, wall < 2 ? j : k);
        shortest = fmin(shortest, layer_length_squared(args, index, first_squared, spacing));
        core_sum += args->means[index].maturity * (args->means[index].constant_squared - first_squared);
        walls++;
    }
    return stations->is_core ? (first_squared + fmax(core_sum / walls, 0.0)) * spacing : shortest;
}

KERNEL_FUNCTION void kernel_adaptive_apply(const Element *element, const AdaptiveArgs *args, real *scratch) {
    (void)scratch;
    if (!adaptive_is_due(element->domain, args))
        return;
    const Closure *closure = &element->domain->closure;
    real *coefficients = element_field(element, &closure->coefficients);
    FOR_EACH_2D (j, element->n, k, element->n) {
        real squared = spacing_squared(element);
        FOR_EACH_LANE (lane)
            LANE(squared, lane) = SCALAR(adapted_length_squared(
                element, args, stations_of(element, args, lane), j, k, (double)LANE(squared, lane)));
        for (int i = 0; i < element->n; i++) {
            const LinePoint on = line_point(args->stream, i, j, k);
            real *at = coefficients + element_point(element, on.i, on.j, on.k);
            at[COEFFICIENT_OF_MOMENTUM * closure->coefficients.stride] = squared;
            at[COEFFICIENT_OF_HEAT * closure->coefficients.stride] =
                SCALAR(closure->inverse_prandtl) * squared;
        }
    }
}
