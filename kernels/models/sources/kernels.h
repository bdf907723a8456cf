/* Evaluates the formulas of [source] at the time of a stage. */
#pragma once

#include "kernels/api/formula_run.h"
#include "kernels/models/sources/arguments.h"
#include "kernels/scheme/element.h"

KERNEL_FUNCTION void kernel_source_values(const Domain *domain, const SourceValuesArgs *args, int64_t item) {
    const int position = (int)(item / args->source.points);
    const int point = (int)(item % args->source.points);
    double variables[FORMULA_VARIABLES] = {0};
    variables[FORMULA_TIME] = stage_time(domain, args->stage_time);
    for (int axis = 0; axis < 3; axis++)
        variables[FORMULA_X + axis] =
            ((const double *)args->points.data)[field_offset(&args->points, LANES, position, axis, point)];
    for (int v = 0; v < VARIABLES; v++)
        if (args->formulas[v].program)
            ((scalar *)args->source.data)[field_offset(&args->source, LANES, position, v, point)] =
                SCALAR(formula_run(args->formulas[v].program, args->formulas[v].length, variables));
}
