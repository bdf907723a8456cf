#include <math.h>
#include <string.h>

#include "host/base/memory.h"
#include "host/base/text/text_buffer.h"
#include "host/case/formula/compile.h"
#include "host/case/text/limits.h"
#include "tests/support/unit.h"

static const double point[FORMULA_VARIABLES] = {0.3, -1.7, 2.5, 4, 0.125, 7};

static DsemStatus compile(const char *text, Formula **formula) {
    static const char *const no_names[] = {NULL};
    FormulaScope scope = {.names = no_names};
    return formula_compile(text, FORMULA_OF_POSITION_AND_TIME, &scope, formula);
}

static double value_of(const char *text) {
    Formula *formula = NULL;
    assert_ok(compile(text, &formula));
    const double value = formula_value(formula, point);
    formula_destroy(formula);
    return value;
}

static char *repeated(const char *before, const char *middle, const char *after, int times) {
    TextBuffer text = {0};
    for (int i = 0; i < 2 * times + 1; i++)
        text_append(&text, "%s", i < times ? before : (i == times ? middle : after));
    return text.text;
}

typedef struct {
    const char *text;
    double value;
} Example;

static void operators_bind_as_in_mathematics(void **state) {
    (void)state;
    /* clang-format off */
    const Example examples[] = {
        {"1 + 2*3", 7}, {"(1 + 2)*3", 9}, {"8/4/2", 1}, {"8 - 4 - 2", 2}, {"1/2", 0.5}, {"-2^2", -4},
        {"2^3^2", 512}, {"2**-1", 0.5}, {"2^-1*4", 2}, {"-t**2", -16}, {"3 - -+2", 5}, {"(-2)^3", -8},
        {"1.6d3", 1600}, {"25D-2", 0.25}, {".5e+1", 5}, {"5.", 5}, {"010", 10}, {"2*PI", 2 * M_PI}, {"e", M_E},
        {"1 < 2 && 2 <= 2", 1}, {"1 > 2 || 3 >= 4", 0}, {"1 || 0 && 0", 1}, {"1 + 1 == 2", 1}, {"t != 4", 0},
        {"!t + 1", 1}, {"x > 1 ? 1 : y > 1 ? 2 : 3", 3}, {"if(X < 1, 5, sqrt(y))", 5}, {"inf", INFINITY},
        {"min(3, t, z, 9)", 2.5}, {"max(x, y)", 0.3}, {"mod(-1, t)", 3}, {"sign(y) + sign(0)", -1}};
    /* clang-format on */
    for (int i = 0; i < COUNT_OF(examples); i++)
        assert_near(value_of(examples[i].text), examples[i].value, 0);
}

static void functions_are_those_of_the_c_library(void **state) {
    (void)state;
    const double x = point[0];
    const double y = point[1];
    const double z = point[2];
    /* clang-format off */
#define SAME(call) {#call, call}
    const Example examples[] = {
        SAME(floor(y)), SAME(ceil(y)), SAME(round(y)), SAME(sqrt(z)), SAME(cbrt(y)), SAME(pow(x, y)),
        SAME(hypot(x, y)), SAME(exp(y)), SAME(log(z)), SAME(log2(z)), SAME(log10(z)), SAME(erf(x)), SAME(erfc(x)),
        SAME(sin(y)), SAME(cos(y)), SAME(tan(y)), SAME(asin(x)), SAME(acos(x)), SAME(atan(y)), SAME(atan2(x, y)),
        SAME(sinh(y)), SAME(cosh(y)), SAME(tanh(y)), SAME(asinh(y)), SAME(acosh(z)), SAME(atanh(x)),
        {"Abs(y)", -y}, {"ln (z)", log(z)}};
    /* clang-format on */
    for (int i = 0; i < COUNT_OF(examples); i++)
        assert_near(value_of(examples[i].text), examples[i].value, 2e-15);
    assert_true(isnan(value_of("max(sqrt(y), 0)")) && isnan(value_of("min(0, sqrt(y))")));
}

/* Writes a random formula, and works out its value on the way. */
static double write_random(TextBuffer *text, int depth, uint64_t *seed) {
    const int kind = (int)(unit_random(seed) * (depth ? 8 : 2));
    if (kind < 2) {
        const int which = (int)(unit_random(seed) * 4);
        text_append(text, "%c", (kind ? "xyzt" : "0123")[which]);
        return kind ? point[which] : which;
    }
    static const char *const shapes[][3] = {{"(", "-", NULL}, {"(", "*", NULL}, {"atan2(", ",", NULL},
                                            {"(", "<", NULL}, {"(", "?", ":"},  {"if(", ",", ","}};
    double operands[3] = {0};
    for (int i = 0; i < 3 && shapes[kind - 2][i]; i++) {
        text_append(text, "%s", shapes[kind - 2][i]);
        operands[i] = write_random(text, depth - 1, seed);
    }
    text_append(text, ")");
    const double a = operands[0];
    const double b = operands[1];
    const double results[] = {a - b, a * b, atan2(a, b), a < b};
    return kind < 6 ? results[kind - 2] : operands[a != 0 ? 1 : 2];
}

static void folding_and_reordering_change_no_bit(void **state) {
    (void)state;
    uint64_t seed = 1;
    for (int trial = 0; trial < 2000; trial++) {
        TextBuffer text = {0};
        const double expected = write_random(&text, trial % 8, &seed);
        assert_near(value_of(text.text), expected, 0);
        free(text.text);
    }
}

static void constants_fold_and_variables_are_listed(void **state) {
    (void)state;
    Formula *formula = NULL;
    assert_ok(compile("2*pi/sqrt(3)*y + t", &formula));
    assert_int_equal(formula->length, 5);
    assert_int_equal(formula->variables, 1 << FORMULA_Y | 1 << FORMULA_TIME);
    formula_destroy(formula);
}

static void long_and_deep_formulas_work(void **state) {
    (void)state;
    SCOPED char *sum = repeated("sin(x)**2 + cos(x)**2 + ", "0", "", 5000);
    assert_near(value_of(sum), 5000, 1e-9);
    SCOPED char *horner = repeated("1 + x*(", "1", ")", FORMULA_MAX_NESTING);
    assert_near(value_of(horner), 1 / (1 - point[0]), 1e-15);
    SCOPED char *pieces = repeated("x < 0 ? y : ", "z", "", FORMULA_MAX_NESTING);
    assert_near(value_of(pieces), point[2], 0);
}

static void limits_are_enforced(void **state) {
    (void)state;
    Formula *formula = NULL;
    const char *const openings[] = {"(", "-", "2^", "sin(", "1?1:"};
    for (int i = 0; i < COUNT_OF(openings); i++) {
        SCOPED char *deep = repeated(openings[i], "1", "", 100000);
        assert_fails(compile(deep, &formula), DSEM_BAD_INPUT, "limit is 200 levels");
    }
    SCOPED char *endless = repeated("x+", "x", "", FORMULA_MAX_LENGTH);
    assert_fails(compile(endless, &formula), DSEM_BAD_INPUT, "too long");
}

static void mistakes_are_named(void **state) {
    (void)state;
    /* clang-format off */
    const char *const mistakes[][2] = {
        {"", "missing at the end"}, {"1 +", "missing at the end"}, {"(1", "`)` is missing"}, {"1)", "has no `(`"},
        {"2 pi", "* is missing at character 3"}, {"2x", "* is missing"}, {"0,5", "decimal comma"},
        {"sin(0,5)", "takes 1 value"}, {"atan2(1)", "takes 2 values"}, {"min(1)", "2 or more"},
        {"sqr(2)", "nearest is `sqrt`"}, {"pie", "nearest is `pi`"}, {"sin", "is a function"},
        {"T", "unknown name `T`"}, {"k", "only on x, y, z, t"}, {"0 < x < 1", "do not chain"},
        {"x ? 1", "`:`"}, {"1e999", "too large"}, {"0x10", "* is missing"}, {"1.2.3", "character 4"},
        {"nan", "unknown name"}};
    /* clang-format on */
    Formula *formula = NULL;
    for (int i = 0; i < COUNT_OF(mistakes); i++)
        assert_fails(compile(mistakes[i][0], &formula), DSEM_BAD_INPUT, mistakes[i][1]);
}

UNIT_TESTS(cmocka_unit_test(operators_bind_as_in_mathematics),
           cmocka_unit_test(functions_are_those_of_the_c_library),
           cmocka_unit_test(folding_and_reordering_change_no_bit),
           cmocka_unit_test(constants_fold_and_variables_are_listed),
           cmocka_unit_test(long_and_deep_formulas_work), cmocka_unit_test(limits_are_enforced),
           cmocka_unit_test(mistakes_are_named))
