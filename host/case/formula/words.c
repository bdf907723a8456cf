#include "host/case/formula/words.h"

#include <locale.h>

#include "host/base/failure.h"
#include "host/base/memory.h"
#include "host/base/text/nearest_name.h"
#include "host/case/text/characters.h"

/* A symbol stands before any that it starts with. */
static const Operator operators[] = {
    {"||", OPERATION_OR, RANK_OR},
    {"&&", OPERATION_AND, RANK_AND},
    {"==", OPERATION_EQUAL, RANK_EQUALITY},
    {"!=", OPERATION_UNEQUAL, RANK_EQUALITY},
    {"<=", OPERATION_LESS_OR_EQUAL, RANK_ORDER},
    {">=", OPERATION_GREATER_OR_EQUAL, RANK_ORDER},
    {"<", OPERATION_LESS, RANK_ORDER},
    {">", OPERATION_GREATER, RANK_ORDER},
    {"+", OPERATION_ADD, RANK_SUM},
    {"-", OPERATION_SUBTRACT, RANK_SUM},
    {"**", OPERATION_POWER, RANK_POWER},
    {"^", OPERATION_POWER, RANK_POWER},
    {"*", OPERATION_MULTIPLY, RANK_PRODUCT},
    {"/", OPERATION_DIVIDE, RANK_PRODUCT},
};

/* clang-format off */
#define FUNCTIONS(X) \
    X("abs", ABS) X("sign", SIGN) X("floor", FLOOR) X("ceil", CEIL) X("round", ROUND) X("mod", MOD) \
    X("min", MIN) X("max", MAX) X("if", SELECT) \
    X("sqrt", SQRT) X("cbrt", CBRT) X("pow", POWER) X("hypot", HYPOT) \
    X("exp", EXP) X("log", LOG) X("ln", LOG) X("log2", LOG2) X("log10", LOG10) X("erf", ERF) X("erfc", ERFC) \
    X("sin", SIN) X("cos", COS) X("tan", TAN) X("asin", ASIN) X("acos", ACOS) X("atan", ATAN) X("atan2", ATAN2) \
    X("sinh", SINH) X("cosh", COSH) X("tanh", TANH) X("asinh", ASINH) X("acosh", ACOSH) X("atanh", ATANH)
/* clang-format on */
#define NAME(name, operation) name,
#define OPERATION(name, operation) OPERATION_##operation,

const char *const function_names[] = {FUNCTIONS(NAME) NULL};
static const FormulaOperation function_operations[] = {FUNCTIONS(OPERATION)};

const Operator *operator_at(const char *text) {
    for (int i = 0; i < COUNT_OF(operators); i++)
        if (strncmp(text, operators[i].symbol, strlen(operators[i].symbol)) == 0)
            return &operators[i];
    return NULL;
}

bool function_named(const char *name, FormulaOperation *operation) {
    const int index = name_index(name, function_names);
    if (index >= 0)
        *operation = function_operations[index];
    return index >= 0;
}

static const char *skip_digits(const char *text) {
    return text + strspn(text, "0123456789");
}

const char *number_at(const char *text, double *value) {
    if (!is_digit(text[0]) && !(text[0] == '.' && is_digit(text[1])))
        return text;
    const char *end = skip_digits(text);
    if (*end == '.')
        end = skip_digits(end + 1);
    if (is_one_of(*end, "eEdD") && is_digit(end[1 + is_one_of(end[1], "+-")]))
        end = skip_digits(end + 2);
    SCOPED char *digits = text_format("%.*s", (int)(end - text), text);
    char *fortran_exponent = strpbrk(digits, "dD");
    if (fortran_exponent)
        *fortran_exponent = 'e';
    const locale_t plain = newlocale(LC_ALL_MASK, "C", (locale_t)0);
    if (!plain) {
        failure_record("out of memory while reading a number.");
        failure_abort();
    }
    *value = strtod_l(digits, NULL, plain);
    freelocale(plain);
    return end;
}
