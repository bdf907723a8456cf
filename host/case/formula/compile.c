#include "host/case/formula/compile.h"

#include <math.h>

#include "host/base/memory.h"
#include "host/base/text/nearest_name.h"
#include "host/base/text/text_buffer.h"
#include "host/case/formula/builder.h"
#include "host/case/formula/words.h"
#include "host/case/text/characters.h"
#include "host/case/text/limits.h"

typedef struct {
    const char *text, *at;
    unsigned variables;
    FormulaScope *scope;
    FormulaBuilder builder;
    int nesting;
} Parser;

static const char *const number_names[] = {"pi", "e", "inf", "infinity", NULL};
static const double number_values[] = {M_PI, M_E, INFINITY, INFINITY};

static DsemStatus parse_expression(Parser *parser, Operand *result);
static DsemStatus parse_operators(Parser *parser, int least_rank, Operand *result);

/* Capitals are accepted, but not T, D, K and E: those are more likely to be forgotten constants. */
static int built_in_index(const char *name, const char *const *names) {
    return is_one_of(name[0], "TDKE") && !name[1] ? -1 : name_index(name, names);
}

bool formula_reserves(const char *name) {
    return built_in_index(name, formula_variable_names) >= 0 || built_in_index(name, number_names) >= 0 ||
           name_index(name, function_names) >= 0;
}

static DsemStatus reject_here(const Parser *parser, const char *problem) {
    enum { SHOWN = 24 };
    if (!*parser->at)
        return FAIL(DSEM_BAD_INPUT, "%s at the end of the formula.", problem);
    int shown = (int)strnlen(parser->at, SHOWN);
    while ((parser->at[shown] & 0xC0) == 0x80) /* never cut a UTF-8 character */
        shown++;
    return FAIL(DSEM_BAD_INPUT, "%s at character %d, `%.*s%s`.", problem,
                (int)(parser->at - parser->text) + 1, shown, parser->at, parser->at[shown] ? "..." : "");
}

static DsemStatus reject_leftover(const Parser *parser, const char *expected) {
    const char *at = parser->at;
    if (*at == ',' && at > parser->text && is_digit(at[-1]) && is_digit(at[1]))
        return reject_here(parser,
                           "a decimal comma or a list stands where one number belongs. Write 0.5, not "
                           "0,5, and no separator of thousands; see the comma");
    if (starts_name(*at) || is_digit(*at) || *at == '(')
        return reject_here(parser, "an operator such as * is missing");
    return reject_here(parser, expected);
}

static bool accept(Parser *parser, char symbol) {
    parser->at = skip_blanks(parser->at);
    const bool found = *parser->at == symbol;
    parser->at += found;
    return found;
}

static DsemStatus check_length(const Parser *parser) {
    const int length = parser->builder.formula.length;
    if (length > FORMULA_MAX_LENGTH || parser->scope->instructions + length > FORMULA_MAX_TOTAL)
        return FAIL(DSEM_BAD_INPUT,
                    "the formula is too long. With constants written out, the limit is %d operations, and %d "
                    "for all of a case.",
                    FORMULA_MAX_LENGTH, FORMULA_MAX_TOTAL);
    return DSEM_OK;
}

static DsemStatus descend(Parser *parser) {
    if (++parser->nesting > FORMULA_MAX_NESTING)
        return FAIL(DSEM_BAD_INPUT, "the formula is nested too deeply. The limit is %d levels.",
                    FORMULA_MAX_NESTING);
    return DSEM_OK;
}

static DsemStatus parse_call(Parser *parser, const char *name, Operand *result) {
    FormulaOperation operation = OPERATION_CONSTANT;
    if (!function_named(name, &operation))
        return FAIL(DSEM_BAD_INPUT, "unknown function `%.64s`. The nearest is `%s`; a product needs a *.",
                    name, nearest_name(name, function_names));
    const bool takes_more = operation == OPERATION_MIN || operation == OPERATION_MAX;
    const int wanted = operand_count(operation);
    Operand operands[3] = {{0}};
    int count = 0;
    do {
        if (count == wanted && takes_more) {
            operands[0] = builder_apply(&parser->builder, operation, operands);
            count = 1;
        }
        if (count++ == wanted)
            break;
        TRY(parse_expression(parser, &operands[count - 1]));
    } while (accept(parser, ','));
    if (count <= wanted && !accept(parser, ')'))
        return reject_leftover(parser, "`)` is missing");
    if (count != wanted)
        return FAIL(DSEM_BAD_INPUT, "%s takes %d%s value%s, separated by commas. Decimals take a point.",
                    name, wanted, takes_more ? " or more" : "", wanted > 1 ? "s" : "");
    *result = builder_apply(&parser->builder, operation, operands);
    return DSEM_OK;
}

static DsemStatus check_variables(const Parser *parser, const char *name, unsigned used) {
    if (!(used & ~parser->variables))
        return DSEM_OK;
    TextBuffer allowed = {0};
    for (int i = 0; i < FORMULA_VARIABLES; i++)
        if (parser->variables >> i & 1)
            text_append(&allowed, "%s%s", allowed.length ? ", " : "may depend only on ",
                        formula_variable_names[i]);
    SCOPED char *rule = allowed.text;
    return FAIL(DSEM_BAD_INPUT, "`%s` varies, but this value %s.", name, rule ? rule : "must be a constant");
}

/* The exact spelling, or else the only one that differs in letter case. */
static int scope_index(const char *const *names, const char *name) {
    int index = -1;
    int matches = 0;
    for (int i = 0; names[i]; i++)
        if (same_name(name, names[i])) {
            if (strcmp(name, names[i]) == 0)
                return i;
            index = i;
            matches++;
        }
    return matches == 1 ? index : -1;
}

static DsemStatus reject_name(const Parser *parser, const char *name) {
    if (name_index(name, function_names) >= 0)
        return FAIL(DSEM_BAD_INPUT, "`%s` is a function. Write %s(...).", name, name);
    const char *candidates[FORMULA_VARIABLES + 3] = {nearest_name(name, number_names)};
    int count = 1;
    for (int i = 0; i < FORMULA_VARIABLES; i++)
        if (parser->variables >> i & 1)
            candidates[count++] = formula_variable_names[i];
    candidates[count] = nearest_name(name, parser->scope->names);
    return FAIL(DSEM_BAD_INPUT, "unknown name `%.64s`. The nearest is `%s`; [constants] defines new ones.",
                name, nearest_name(name, candidates));
}

static DsemStatus parse_name(Parser *parser, Operand *result) {
    const size_t length = name_length(parser->at);
    SCOPED char *name = text_format("%.*s", (int)length, parser->at);
    parser->at += length;
    if (accept(parser, '('))
        return parse_call(parser, name, result);
    const int variable = built_in_index(name, formula_variable_names);
    const int number = built_in_index(name, number_names);
    if (variable >= 0) {
        *result = builder_variable(&parser->builder, (FormulaVariable)variable);
        return check_variables(parser, name, 1U << variable);
    }
    if (number >= 0) {
        *result = builder_constant(&parser->builder, number_values[number]);
        return DSEM_OK;
    }
    const int index = scope_index(parser->scope->names, name);
    if (index < 0)
        return reject_name(parser, name);
    const Formula *defined = NULL;
    TRY(parser->scope->resolve(parser->scope, index, &defined));
    *result = builder_insert(&parser->builder, defined);
    return check_variables(parser, name, defined->variables);
}

static DsemStatus parse_operand(Parser *parser, Operand *result) {
    if (accept(parser, '(')) {
        TRY(parse_expression(parser, result));
        return accept(parser, ')') ? DSEM_OK : reject_leftover(parser, "`)` is missing");
    }
    const char prefix = *parser->at;
    if (is_one_of(prefix, "+-!")) {
        parser->at++;
        TRY(descend(parser));
        TRY(parse_operators(parser, RANK_POWER, result));
        parser->nesting--;
        if (prefix != '+')
            *result =
                builder_apply(&parser->builder, prefix == '-' ? OPERATION_NEGATE : OPERATION_NOT, result);
        return DSEM_OK;
    }
    if (starts_name(prefix))
        return parse_name(parser, result);
    double value = 0;
    const char *end = number_at(parser->at, &value);
    if (end == parser->at)
        return reject_here(parser, "a number, a name or `(` is missing");
    if (isinf(value))
        return reject_here(parser, "the number is too large");
    parser->at = end;
    *result = builder_constant(&parser->builder, value);
    return DSEM_OK;
}

static DsemStatus parse_operators(Parser *parser, int least_rank, Operand *result) {
    TRY(parse_operand(parser, result));
    for (int previous_rank = 0;;) {
        TRY(check_length(parser));
        parser->at = skip_blanks(parser->at);
        const Operator *next = operator_at(parser->at);
        if (!next || next->rank < least_rank)
            return DSEM_OK;
        if (next->rank == previous_rank && (next->rank == RANK_ORDER || next->rank == RANK_EQUALITY))
            return reject_here(parser, "comparisons do not chain. Write a < x && x < b; see the second one");
        parser->at += strlen(next->symbol);
        Operand operands[2] = {*result};
        const bool is_power = next->rank == RANK_POWER; /* the one that groups from the right */
        if (is_power)
            TRY(descend(parser));
        TRY(parse_operators(parser, next->rank + !is_power, &operands[1]));
        parser->nesting -= is_power;
        *result = builder_apply(&parser->builder, next->operation, operands);
        previous_rank = next->rank;
    }
}

static DsemStatus parse_expression(Parser *parser, Operand *result) {
    TRY(descend(parser));
    TRY(parse_operators(parser, RANK_OR, result));
    if (accept(parser, '?')) {
        Operand operands[3] = {*result};
        TRY(parse_expression(parser, &operands[1]));
        if (!accept(parser, ':'))
            return reject_leftover(parser, "the `:` of `condition ? a : b` is missing");
        TRY(parse_expression(parser, &operands[2]));
        *result = builder_apply(&parser->builder, OPERATION_SELECT, operands);
    }
    parser->nesting--;
    return DSEM_OK;
}

static DsemStatus parse_whole(Parser *parser) {
    Operand whole = {0};
    TRY(parse_expression(parser, &whole));
    if (*parser->at)
        return reject_leftover(parser,
                               *parser->at == ')' ? "a `)` has no `(`" : "the formula stops making sense");
    if (whole.stack > FORMULA_STACK)
        return FAIL(DSEM_BAD_INPUT,
                    "the formula needs more than %d intermediate values at once. Simplify it.",
                    FORMULA_STACK);
    return check_length(parser);
}

DsemStatus formula_compile(const char *text, unsigned variables, FormulaScope *scope, Formula **formula) {
    /* The outermost level is no nesting. */
    Parser parser = {.text = text, .at = text, .variables = variables, .scope = scope, .nesting = -1};
    const DsemStatus status = parse_whole(&parser);
    if (status != DSEM_OK) {
        free(parser.builder.formula.program);
        return status;
    }
    *formula = NEW(Formula, 1);
    **formula = parser.builder.formula;
    scope->instructions += parser.builder.formula.length;
    return DSEM_OK;
}

DsemStatus formula_number(const char *text, FormulaScope *scope, double *value) {
    Formula *formula = NULL;
    TRY(formula_compile(text, 0, scope, &formula));
    *value = formula->program[0].constant;
    formula_destroy(formula);
    return DSEM_OK;
}
