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

Operand builder_constant(FormulaBuilder *builder, double value);
Operand builder_variable(FormulaBuilder *builder, FormulaVariable variable);
Operand builder_insert(FormulaBuilder *builder, const Formula *formula);

/* `operands` are the last ones built, in order, and as many as the operation takes. */
Operand builder_apply(FormulaBuilder *builder, FormulaOperation operation, const Operand *operands);

int operand_count(FormulaOperation operation);
