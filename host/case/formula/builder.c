#include "host/case/formula/builder.h"

#include <stdbool.h>
#include <string.h>

#include "host/base/memory.h"

int operand_count(FormulaOperation operation) {
    return (operation >= FIRST_UNARY_OPERATION) + (operation >= FIRST_BINARY_OPERATION) +
           (operation == OPERATION_SELECT);
}

static Operand append(FormulaBuilder *builder, FormulaInstruction instruction) {
    Formula *formula = &builder->formula;
    if (formula->length == builder->capacity) {
        builder->capacity = 2 * builder->capacity + 4;
        formula->program = memory_resize(formula->program, (size_t)builder->capacity, sizeof instruction);
    }
    formula->program[formula->length] = instruction;
    return (Operand){.start = formula->length++, .stack = 1};
}

Operand builder_constant(FormulaBuilder *builder, double value) {
    return append(builder, (FormulaInstruction){.operation = OPERATION_CONSTANT, .constant = value});
}

Operand builder_variable(FormulaBuilder *builder, FormulaVariable variable) {
    builder->formula.variables |= 1U << variable;
    return append(builder, (FormulaInstruction){.operation = OPERATION_VARIABLE, .index = (int)variable});
}

Operand builder_insert(FormulaBuilder *builder, const Formula *formula) {
    Operand whole = {.start = builder->formula.length};
    for (int i = 0, depth = 0; i < formula->length; i++) {
        append(builder, formula->program[i]);
        depth += 1 - operand_count((FormulaOperation)formula->program[i].operation);
        whole.stack = depth > whole.stack ? depth : whole.stack;
    }
    builder->formula.variables |= formula->variables;
    return whole;
}

static bool only_constants_from(const Formula *formula, int start) {
    for (int i = formula->length - 1; i >= start; i--)
        if (formula->program[i].operation != OPERATION_CONSTANT)
            return false;
    return true;
}

static Operand fold(FormulaBuilder *builder, FormulaOperation operation, int start) {
    append(builder, (FormulaInstruction){.operation = (int)operation});
    const Formula tail = {builder->formula.program + start, builder->formula.length - start, 0};
    const double unused[FORMULA_VARIABLES] = {0};
    const double value = formula_value(&tail, unused);
    builder->formula.length = start;
    return builder_constant(builder, value);
}

/* Moves the instructions from `start` to `end` back to `front`. */
static void move_ahead(FormulaInstruction *program, int front, int start, int end) {
    const size_t moved_bytes = (size_t)(end - start) * sizeof *program;
    SCOPED FormulaInstruction *moved = NEW(FormulaInstruction, end - start);
    memcpy(moved, program + start, moved_bytes);
    memmove(program + front + (end - start), program + front, (size_t)(start - front) * sizeof *program);
    memcpy(program + front, moved, moved_bytes);
}

Operand builder_apply(FormulaBuilder *builder, FormulaOperation operation, const Operand *operands) {
    Formula *formula = &builder->formula;
    if (only_constants_from(formula, operands[0].start))
        return fold(builder, operation, operands[0].start);
    const FormulaInstruction *last = &formula->program[formula->length - 1];
    if (operation == OPERATION_POWER && last->operation == OPERATION_CONSTANT && last->constant == 2) {
        formula->length--;
        operation = OPERATION_SQUARE;
    }
    const int count = operand_count(operation);
    int deepest = 0;
    for (int i = 1; i < count; i++)
        deepest = operands[i].stack > operands[deepest].stack ? i : deepest;
    if (deepest)
        move_ahead(formula->program, operands[0].start, operands[deepest].start,
                   deepest + 1 < count ? operands[deepest + 1].start : formula->length);
    Operand result = {.start = operands[0].start, .stack = operands[deepest].stack};
    for (int i = 0, waiting = 1; i < count; i++)
        if (i != deepest) {
            const int stack = waiting++ + operands[i].stack;
            result.stack = stack > result.stack ? stack : result.stack;
        }
    append(builder, (FormulaInstruction){.operation = (int)operation, .index = deepest});
    return result;
}
