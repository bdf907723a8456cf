/* A wall model reads the flow at its matching points, smooths it in time, and sets the loads on the wall. */
#pragma once

#include "kernels/equations/viscous.h"
#include "kernels/models/wall/law.h"
#include "kernels/scheme/face_access.h"

KERNEL_FUNCTION void kernel_wall_sample(const Domain *domain, const WallSampleArgs *args, int64_t item) {
    const int n = domain->n;
    const WallProbe *probe = args->probes + item;
    const double *weights = args->weights + 3 * item * n;
    double conserved[VARIABLES] = {0};
    for (int k = probe->first[2]; k < probe->first[2] + probe->count[2]; k++)
        for (int j = probe->first[1]; j < probe->first[1] + probe->count[1]; j++)
            for (int i = probe->first[0]; i < probe->first[0] + probe->count[0]; i++) {
                const double weight = weights[i] * weights[n + j] * weights[2 * n + k];
                UNROLLED (v, VARIABLES)
                    conserved[v] += weight * state_value(domain, probe->position, v, i + n * (j + n * k));
            }

    double *sample = args->samples + probe->sample * MATCHED_VALUES;
    double internal = conserved[ENERGY];
    UNROLLED (axis, 3) {
        const double velocity = conserved[MOMENTUM + axis] / conserved[DENSITY];
        sample[MATCHED_VELOCITY + axis] = velocity;
        internal -= velocity * conserved[MOMENTUM + axis] / 2;
    }
    /* Magnitudes, so that a run that diverges shows where, and does not fill the wall with NaNs. */
    const double pressure = fabs((domain->gas.gamma - 1) * internal);
    sample[MATCHED_PRESSURE] = pressure;
    sample[MATCHED_THETA] = pressure / fabs(conserved[DENSITY]);
}

KERNEL_FUNCTION void kernel_wall_filter(const Domain *domain, const WallArgs *args, int64_t item) {
    const double *sample = args->samples + args->points[item].sample * MATCHED_VALUES;
    double *filtered = args->filtered + item * MATCHED_VALUES;
    const double share =
        args->filter_time > 0 ? domain->clock->dt / (domain->clock->dt + args->filter_time) : 1;
    UNROLLED (v, MATCHED_VALUES)
        filtered[v] = args->filter_time > 0 ? filtered[v] + share * (sample[v] - filtered[v]) : sample[v];
}

KERNEL_FUNCTION void kernel_wall_loads(const Domain *domain, const WallArgs *args, int64_t item) {
    const Gas *gas = &domain->gas;
    const ptrdiff_t points = (ptrdiff_t)domain->n * domain->n;
    const WallPoint *point = args->points + item;
    const double *matched = args->filtered + item * MATCHED_VALUES;
    const scalar *given = face_slot(domain, FACE_STATES, args->first_slot + item / points) + item % points;

    double slip[3];
    double across = 0;
    UNROLLED (axis, 3) {
        slip[axis] = matched[MATCHED_VELOCITY + axis] - (double)given[(VELOCITY + axis) * points];
        across += slip[axis] * point->normal[axis];
    }
    UNROLLED (axis, 3)
        slip[axis] -= across * point->normal[axis];
    const double speed = sqrt(slip[0] * slip[0] + slip[1] * slip[1] + slip[2] * slip[2]);
    const double wall_theta =
        wall_theta_of(gas, &args->law, (double)given[THETA * points], matched[MATCHED_THETA], speed);
    const real viscosity = molecular_viscosity(gas, splat(wall_theta));
    const WallLayer layer = {
        speed,      matched[MATCHED_THETA],    matched[MATCHED_PRESSURE], point->height, point->roughness,
        wall_theta, (double)LANE(viscosity, 0)};
    const WallTransfer transfer = wall_transfer(gas, &args->law, &layer);

    scalar *load = face_slot(domain, FACE_FLUXES, args->first_slot + item / points) + item % points;
    double energy = transfer.heat_flux;
    UNROLLED (axis, 3) {
        load[axis * points] = SCALAR(point->area * transfer.drag * slip[axis]);
        energy += transfer.drag * slip[axis] * (double)given[(VELOCITY + axis) * points];
    }
    load[VISCOUS_ENERGY * points] = SCALAR(point->area * energy);
}
