/* Notes how each element stands now and then, since a divergence leaves only NaNs to look at. */
#pragma once

#include "kernels/scheme/element.h"
#include "kernels/step/arguments.h"

KERNEL_FUNCTION void raise_to(float *most, float value) {
    *most = value > *most ? value : *most;
}

KERNEL_FUNCTION void widen_range(float *least, float *most, float value) {
    *least = value < *least ? value : *least;
    raise_to(most, value);
}

KERNEL_FUNCTION void kernel_symptoms(const Domain *domain, const SymptomsArgs *args, int64_t item) {
    const float *normal = args->outlet_normals + 3 * item;
    const float gamma = (float)domain->gas.gamma;
    Symptoms found = {INFINITY, 0, INFINITY, 0, 0, 0, 0};
    for (int point = 0; point < domain->n * domain->n * domain->n; point++) {
        const float density = (float)state_value(domain, (int)item, DENSITY, point);
        const float inverse_density = 1 / density;
        float speed_squared = 0;
        float inward = 0;
        UNROLLED (axis, 3) {
            const float velocity =
                (float)state_value(domain, (int)item, MOMENTUM + axis, point) * inverse_density;
            speed_squared += velocity * velocity;
            inward -= velocity * normal[axis];
        }
        const float pressure = (gamma - 1) * ((float)state_value(domain, (int)item, ENERGY, point) -
                                              density * speed_squared / 2);
        widen_range(&found.least_pressure, &found.most_pressure, pressure);
        widen_range(&found.least_density, &found.most_density, density);
        raise_to(&found.most_speed, speed_squared);
        raise_to(&found.most_mach, speed_squared * density / (gamma * pressure));
        raise_to(&found.backflow, inward);
    }
    found.most_speed = sqrtf(found.most_speed);
    found.most_mach = sqrtf(found.most_mach);
    args->symptoms[item] = found;
}
