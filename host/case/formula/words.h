/* The words of the formula language: numbers, operators and functions. */
#pragma once

#include <stdbool.h>

#include "kernels/api/formula_program.h"

enum { RANK_OR = 1, RANK_AND, RANK_EQUALITY, RANK_ORDER, RANK_SUM, RANK_PRODUCT, RANK_POWER };

typedef struct {
    const char *symbol;
    FormulaOperation operation;
    int rank; /* a higher one binds tighter */
} Operator;

/* The binary operator that `text` starts with, or NULL. */
const Operator *operator_at(const char *text);

/* The names of the built-in functions, ended by NULL. */
extern const char *const function_names[];

/* Sets *operation for the function of that name, in any letter case. False if there is none. */
bool function_named(const char *name, FormulaOperation *operation);

/* Reads the unsigned number at `text`, in any locale and with Fortran's exponents. Returns its end, which is
 * `text` if there is none. */
const char *number_at(const char *text, double *value);
