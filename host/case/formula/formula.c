#include "host/case/formula/formula.h"

#include <stdlib.h>

#include "host/base/memory.h"
#include "kernels/api/formula_run.h"

const char *const formula_variable_names[FORMULA_VARIABLES + 1] = {[FORMULA_X] = "x",
                                                                   [FORMULA_Y] = "y",
                                                                   [FORMULA_Z] = "z",
                                                                   [FORMULA_TIME] = "t",
                                                                   [FORMULA_WALL_DISTANCE] = "d",
                                                                   [FORMULA_WAVENUMBER] = "k"};

double formula_value(const Formula *formula, const double variables[FORMULA_VARIABLES]) {
    return formula_run(formula->program, formula->length, variables);
}

Formula *formula_of_constant(double value) {
    Formula *formula = NEW(Formula, 1);
    *formula = (Formula){.program = NEW(FormulaInstruction, 1), .length = 1};
    formula->program[0] = (FormulaInstruction){.operation = OPERATION_CONSTANT, .constant = value};
    return formula;
}

void formula_destroy(Formula *formula) {
    if (formula)
        free(formula->program);
    free(formula);
}
