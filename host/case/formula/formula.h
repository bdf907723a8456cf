/* Formulas of position, time and the like. */
#pragma once

#include "host/base/failure.h"
#include "kernels/api/formula_program.h"

typedef struct {
    FormulaInstruction *program; /* plain data: copy it to a device and run it with formula_run */
    int length;
    unsigned variables; /* bit v is set if the formula uses FormulaVariable v */
} Formula;

double formula_value(const Formula *formula, const double variables[FORMULA_VARIABLES]);
void formula_destroy(Formula *formula);

/* As users write them; ends with NULL. */
extern const char *const formula_variable_names[FORMULA_VARIABLES + 1];
