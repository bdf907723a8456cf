/* Formulas of position, time and the like. */
#pragma once

#include "host/base/failure.h"
#include "kernels/api/formula_program.h"

typedef struct {
    FormulaInstruction *program; /* plain data: copy it to a device and run it with formula_run */
    int length;
    unsigned variables; /* bit v is set if the formula uses FormulaVariable v */
} Formula;

/* Evaluates the formula on the host. `variables` is indexed by FormulaVariable. */
double formula_value(const Formula *formula, const double variables[FORMULA_VARIABLES]);

/* A new formula that always has this value. */
Formula *formula_of_constant(double value);

/* Frees the program and the Formula itself. Takes NULL too. */
void formula_destroy(Formula *formula);

/* The variables' names as users write them, ended by NULL. */
extern const char *const formula_variable_names[FORMULA_VARIABLES + 1];
