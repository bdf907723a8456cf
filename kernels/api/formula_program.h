/* A formula from the case file, compiled for a stack machine that runs on the host and on the device. */
#pragma once

typedef enum {
    FORMULA_X,
    FORMULA_Y,
    FORMULA_Z,
    FORMULA_TIME,          /* t */
    FORMULA_WALL_DISTANCE, /* d */
    FORMULA_WAVENUMBER,    /* k */
    FORMULA_VARIABLES
} FormulaVariable;

enum {
    FORMULA_OF_POSITION = 1 << FORMULA_X | 1 << FORMULA_Y | 1 << FORMULA_Z,
    FORMULA_OF_POSITION_AND_TIME = FORMULA_OF_POSITION | 1 << FORMULA_TIME
};

/* The compiler puts an operation's deepest operand first, so the stack grows only with the logarithm of a
 * formula's length. */
enum { FORMULA_STACK = 32 };

typedef enum {
    OPERATION_CONSTANT,
    OPERATION_VARIABLE,

    OPERATION_NEGATE,
    OPERATION_NOT,
    OPERATION_SQUARE,
    OPERATION_ABS,
    OPERATION_SIGN,
    OPERATION_FLOOR,
    OPERATION_CEIL,
    OPERATION_ROUND,
    OPERATION_SQRT,
    OPERATION_CBRT,
    OPERATION_EXP,
    OPERATION_LOG,
    OPERATION_LOG2,
    OPERATION_LOG10,
    OPERATION_SIN,
    OPERATION_COS,
    OPERATION_TAN,
    OPERATION_ASIN,
    OPERATION_ACOS,
    OPERATION_ATAN,
    OPERATION_SINH,
    OPERATION_COSH,
    OPERATION_TANH,
    OPERATION_ASINH,
    OPERATION_ACOSH,
    OPERATION_ATANH,
    OPERATION_ERF,
    OPERATION_ERFC,

    OPERATION_ADD,
    OPERATION_SUBTRACT,
    OPERATION_MULTIPLY,
    OPERATION_DIVIDE,
    OPERATION_POWER,
    OPERATION_MOD,
    OPERATION_MIN,
    OPERATION_MAX,
    OPERATION_ATAN2,
    OPERATION_HYPOT,
    OPERATION_LESS,
    OPERATION_LESS_OR_EQUAL,
    OPERATION_GREATER,
    OPERATION_GREATER_OR_EQUAL,
    OPERATION_EQUAL,
    OPERATION_UNEQUAL,
    OPERATION_AND,
    OPERATION_OR,

    OPERATION_SELECT, /* the one with three operands */

    FIRST_UNARY_OPERATION = OPERATION_NEGATE,
    FIRST_BINARY_OPERATION = OPERATION_ADD
} FormulaOperation;

typedef struct {
    int operation; /* a FormulaOperation */
    int index;     /* the FormulaVariable to load, or the operand that was moved ahead of the others */
    double constant;
} FormulaInstruction;

typedef struct {
    const FormulaInstruction *program; /* NULL where absent */
    int length;
} DeviceFormula;
