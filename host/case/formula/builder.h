/* Puts a program together from its operands, folding constants on the way. */
#pragma once

#include "host/case/formula/formula.h"

typedef struct {
    Formula formula;
    int capacity;
} FormulaBuilder;

/* A run of instructions that leaves one value. It ends where the next starts. */
typedef struct {
    int start;
    int stack; /* how deep it fills the stack */
} Operand;

/* Each appends the instructions that push one value: a number, a variable, or a copy of another formula.
 * Start from a zeroed builder, and free its formula.program. */
Operand builder_constant(FormulaBuilder *builder, double value);
Operand builder_variable(FormulaBuilder *builder, FormulaVariable variable);
Operand builder_insert(FormulaBuilder *builder, const Formula *formula);

/* Appends the operation and returns its result. `operands` are the last ones built, in order, and as many as
 * the operation takes. */
Operand builder_apply(FormulaBuilder *builder, FormulaOperation operation, const Operand *operands);

/* How many operands the operation takes, from 0 to 3. */
int operand_count(FormulaOperation operation);
