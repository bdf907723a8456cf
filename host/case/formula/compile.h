/* From the text of a formula to its program. */
#pragma once

#include <stdbool.h>

#include "host/case/formula/formula.h"

/* Where names other than the built-in ones come from. */
typedef struct FormulaScope FormulaScope;
struct FormulaScope {
    const char *const *names; /* ends with NULL */
    /* The formula behind names[index], which stays the scope's. */
    DsemStatus (*resolve)(FormulaScope *scope, int index, const Formula **formula);
    int instructions; /* compiled so far */
};

/* Compiles `text` into a new *formula; release it with formula_destroy. Bit v of `variables` allows
 * FormulaVariable v. The message of a failure does not say where the text is from. */
DsemStatus formula_compile(const char *text, unsigned variables, FormulaScope *scope, Formula **formula);

/* Evaluates the text of a formula that has no variables. The value may be infinite or NaN. */
DsemStatus formula_number(const char *text, FormulaScope *scope, double *value);

/* Whether the language itself gives `name` a meaning. */
bool formula_reserves(const char *name);
