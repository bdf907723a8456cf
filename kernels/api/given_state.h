/* Completes a state of which the user gives some values. */
#pragma once

#include "kernels/api/gas.h"
#include "kernels/api/limits.h"
#include "kernels/api/portable.h"

enum { GIVEN_DENSITY, GIVEN_U, GIVEN_V, GIVEN_W, GIVEN_PRESSURE, GIVEN_TEMPERATURE, GIVEN_VALUES };

/* Fills `primitives` with rho, u, v, w and theta = p/rho. Bit v of `given` says that values[v] was given; the
 * others must be 0. Where the given values leave them open, the temperature is 1, and then the density is
 * 1. */
SHARED_FUNCTION void given_state_complete(const Gas *gas, unsigned given, const double values[GIVEN_VALUES],
                                          double primitives[VARIABLES]) {
    const bool has_density = given >> GIVEN_DENSITY & 1;
    const bool has_pressure = given >> GIVEN_PRESSURE & 1;
    const double temperature = (given >> GIVEN_TEMPERATURE & 1) ? values[GIVEN_TEMPERATURE] : 1;
    const double theta = has_density && has_pressure ? values[GIVEN_PRESSURE] / values[GIVEN_DENSITY]
                                                     : temperature / gas->temperature_per_theta;
    primitives[DENSITY] = has_density ? values[GIVEN_DENSITY] : 1;
    if (has_pressure && !has_density)
        primitives[DENSITY] = values[GIVEN_PRESSURE] / theta;
    for (int axis = 0; axis < 3; axis++)
        primitives[VELOCITY + axis] = values[GIVEN_U + axis];
    primitives[THETA] = theta;
}

/* Turns those primitives into rho, rho u, rho v, rho w and E. */
SHARED_FUNCTION void given_state_conserved(const Gas *gas, const double primitives[VARIABLES],
                                           double conserved[VARIABLES]) {
    double specific_energy = primitives[THETA] / (gas->gamma - 1);
    for (int axis = 0; axis < 3; axis++) {
        conserved[MOMENTUM + axis] = primitives[DENSITY] * primitives[VELOCITY + axis];
        specific_energy += primitives[VELOCITY + axis] * primitives[VELOCITY + axis] / 2;
    }
    conserved[DENSITY] = primitives[DENSITY];
    conserved[ENERGY] = primitives[DENSITY] * specific_energy;
}
