/* Evaluates the formulas of the boundaries at the time of a stage. */
#pragma once

#include "kernels/api/formula_run.h"
#include "kernels/scheme/face_access.h"
#include "kernels/step/arguments.h"

KERNEL_FUNCTION void kernel_boundary_values(const Domain *domain, const BoundaryValuesArgs *args,
                                            int64_t item) {
    const int face_points = domain->n * domain->n;
    const double *position = args->points + 3 * item;
    const double variables[FORMULA_VARIABLES] = {position[0], position[1], position[2],
                                                 stage_time(domain, args->stage_time)};
    double values[GIVEN_VALUES] = {0};
    unsigned given = 0;
    for (int value = 0; value < GIVEN_VALUES; value++)
        if (args->formulas[value].program) {
            values[value] =
                formula_run(args->formulas[value].program, args->formulas[value].length, variables);
            given |= 1U << value;
        }
    double primitives[VARIABLES];
    given_state_complete(&domain->gas, given, values, primitives);
    /* A state that is not physical must end the run; the host then finds the formula to blame. */
    const bool is_physical = primitives[DENSITY] > 0 && primitives[THETA] > 0;
    scalar *slot = face_slot(domain, FACE_STATES, args->first_slot + item / face_points);
    for (int v = 0; v < VARIABLES; v++)
        slot[v * face_points + (int)(item % face_points)] = SCALAR(is_physical ? primitives[v] : (double)NAN);
}
