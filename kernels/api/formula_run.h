/* Runs a compiled formula, on the host or on the device. */
#pragma once

#include <math.h>

#include "kernels/api/formula_program.h"
#include "kernels/api/portable.h"

/* These two apply a FormulaOperation to one operand or to two. */
/* clang-format off */
SHARED_FUNCTION double formula_unary(int operation, double a) {
    switch (operation) {
    case OPERATION_NEGATE: return -a;
    case OPERATION_NOT: return a == 0;
    case OPERATION_SQUARE: return a * a;
    case OPERATION_ABS: return fabs(a);
    case OPERATION_SIGN: return a == 0 || a != a ? a : copysign(1.0, a);
    case OPERATION_FLOOR: return floor(a);
    case OPERATION_CEIL: return ceil(a);
    case OPERATION_ROUND: return round(a);
    case OPERATION_SQRT: return sqrt(a);
    case OPERATION_CBRT: return cbrt(a);
    case OPERATION_EXP: return exp(a);
    case OPERATION_LOG: return log(a);
    case OPERATION_LOG2: return log2(a);
    case OPERATION_LOG10: return log10(a);
    case OPERATION_SIN: return sin(a);
    case OPERATION_COS: return cos(a);
    case OPERATION_TAN: return tan(a);
    case OPERATION_ASIN: return asin(a);
    case OPERATION_ACOS: return acos(a);
    case OPERATION_ATAN: return atan(a);
    case OPERATION_SINH: return sinh(a);
    case OPERATION_COSH: return cosh(a);
    case OPERATION_TANH: return tanh(a);
    case OPERATION_ASINH: return asinh(a);
    case OPERATION_ACOSH: return acosh(a);
    case OPERATION_ATANH: return atanh(a);
    case OPERATION_ERF: return erf(a);
    case OPERATION_ERFC: return erfc(a);
    default: return NAN;
    }
}

SHARED_FUNCTION double formula_binary(int operation, double a, double b) {
    switch (operation) {
    case OPERATION_ADD: return a + b;
    case OPERATION_SUBTRACT: return a - b;
    case OPERATION_MULTIPLY: return a * b;
    case OPERATION_DIVIDE: return a / b;
    case OPERATION_POWER: return pow(a, b);
    case OPERATION_MOD: return a - b * floor(a / b);
    case OPERATION_MIN: return a < b || a != a ? a : b;
    case OPERATION_MAX: return a > b || a != a ? a : b;
    case OPERATION_ATAN2: return atan2(a, b);
    case OPERATION_HYPOT: return hypot(a, b);
    case OPERATION_LESS: return a < b;
    case OPERATION_LESS_OR_EQUAL: return a <= b;
    case OPERATION_GREATER: return a > b;
    case OPERATION_GREATER_OR_EQUAL: return a >= b;
    case OPERATION_EQUAL: return a == b;
    case OPERATION_UNEQUAL: return a != b;
    case OPERATION_AND: return a != 0 && b != 0;
    case OPERATION_OR: return a != 0 || b != 0;
    default: return NAN;
    }
}
/* clang-format on */

/* The program's value for variables[FORMULA_VARIABLES]. An empty program gives 0. */
SHARED_FUNCTION double formula_run(const FormulaInstruction *program, int length, const double *variables) {
    /* The top of the stack stays in a register. The compiler has checked that each pop follows a push. */
    /* NOLINTBEGIN(clang-analyzer-core.*) */
    double below[FORMULA_STACK];
    double top = 0;
    int depth = 0;
    for (int i = 0; i < length; i++) {
        const int operation = program[i].operation;
        const int index = program[i].index;
        if (operation < FIRST_UNARY_OPERATION) {
            below[depth++] = top;
            top = operation == OPERATION_CONSTANT ? program[i].constant : variables[index];
        } else if (operation < FIRST_BINARY_OPERATION) {
            top = formula_unary(operation, top);
        } else if (operation != OPERATION_SELECT) {
            const double first = below[--depth];
            top = formula_binary(operation, index ? top : first, index ? first : top);
        } else {
            const double second = below[--depth];
            const double first = below[--depth];
            if ((index == 0 ? first : second) != 0)
                top = index == 0 ? second : (index == 1 ? first : top);
            else
                top = index == 2 ? first : top;
        }
    }
    return top;
    /* NOLINTEND(clang-analyzer-core.*) */
}
