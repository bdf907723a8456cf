#include "host/solver/state_range.h"

#include "host/base/points.h"

StateRange state_range_empty(void) {
    StateRange range;
    for (int i = 0; i < RANGES; i++) {
        range.least[i] = INFINITY;
        range.most[i] = -INFINITY;
    }
    return range;
}

void state_range_include(StateRange *range, const Gas *gas, const double primitives[VARIABLES]) {
    const double density = primitives[DENSITY];
    const double theta = primitives[THETA];
    const double speed = point_norm(primitives + VELOCITY);
    if (!(density > 0 && theta > 0 && isfinite(density + theta + speed)))
        return;
    const double values[RANGES] = {density, density * theta, theta * gas->temperature_per_theta, speed,
                                   speed / sqrt(gas->gamma * theta)};
    for (int i = 0; i < RANGES; i++) {
        range->least[i] = fmin(range->least[i], values[i]);
        range->most[i] = fmax(range->most[i], values[i]);
    }
}

StateRange state_range_of(const Gas *gas, LocalIndex elements, int64_t points, const double *conserved) {
    StateRange range = state_range_empty();
    for (int64_t i = 0; i < elements * points; i++) {
        const double *at = conserved + i / points * VARIABLES * points + i % points;
        double primitives[VARIABLES] = {at[DENSITY]};
        for (int axis = 0; axis < 3; axis++)
            primitives[VELOCITY + axis] = at[(MOMENTUM + axis) * points] / at[DENSITY];
        primitives[THETA] = (gas->gamma - 1) * (at[ENERGY * points] / at[DENSITY] -
                                                point_dot(primitives + VELOCITY, primitives + VELOCITY) / 2);
        state_range_include(&range, gas, primitives);
    }
    return range;
}

void state_range_merge(StateRange *range, MPI_Comm comm) {
    MPI_Allreduce(MPI_IN_PLACE, range->least, RANGES, MPI_DOUBLE, MPI_MIN, comm);
    MPI_Allreduce(MPI_IN_PLACE, range->most, RANGES, MPI_DOUBLE, MPI_MAX, comm);
}
