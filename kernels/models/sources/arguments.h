/* Source terms that depend on time. */
#pragma once

#include "kernels/api/field.h"
#include "kernels/api/formula_program.h"
#include "kernels/api/limits.h"

/* One item a solution point of each position. */
typedef struct {
    DeviceFormula formulas[VARIABLES];
    Field points; /* wide x, y, z */
    Field source;
    double stage_time;
} SourceValuesArgs;

#define SOURCES_KERNELS(ELEMENT, ITEM) ITEM(source_values, SourceValuesArgs)
