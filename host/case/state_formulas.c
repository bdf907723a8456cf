#include "host/case/state_formulas.h"

#include <math.h>

static const char *const key_names[GIVEN_VALUES] = {"rho", "u", "v", "w", "p", "temperature"};

static bool is_velocity(int value) {
    return value >= GIVEN_U && value <= GIVEN_W;
}

DsemStatus state_formulas_check(const SectionHeader *section, const StateFormulas *state) {
    if (state->of[GIVEN_DENSITY] && state->of[GIVEN_PRESSURE] && state->of[GIVEN_TEMPERATURE])
        return key_reject(section, "temperature", "rho, p and temperature are all given. Remove one.");
    const double anywhere[FORMULA_VARIABLES] = {0};
    for (int value = 0; value < GIVEN_VALUES; value++) {
        const Formula *formula = state->of[value];
        if (formula && !is_velocity(value) && !formula->variables && !(formula_value(formula, anywhere) > 0))
            return key_reject(section, key_names[value], "must be positive.");
    }
    return DSEM_OK;
}

DsemStatus state_formulas_limit(const SectionHeader *section, StateFormulas *state, unsigned usable,
                                const char *user) {
    for (int value = 0; value < GIVEN_VALUES; value++) {
        if (!state->of[value] || (usable >> value & 1))
            continue;
        if (!key_drop_if_overridden(section, key_names[value], "type"))
            return key_reject(section, key_names[value],
                              "has no effect on %s. Remove it, or change the type.", user);
        formula_destroy(state->of[value]);
        state->of[value] = NULL;
    }
    return DSEM_OK;
}

unsigned state_formulas_variables(const StateFormulas *state) {
    unsigned variables = 0;
    for (int value = 0; value < GIVEN_VALUES; value++)
        variables |= state->of[value] ? state->of[value]->variables : 0;
    return variables;
}

void state_formulas_evaluate(const StateFormulas *state, const Gas *gas,
                             const double variables[FORMULA_VARIABLES], double primitives[VARIABLES]) {
    double values[GIVEN_VALUES] = {0};
    unsigned given = 0;
    for (int value = 0; value < GIVEN_VALUES; value++)
        if (state->of[value]) {
            values[value] = formula_value(state->of[value], variables);
            given |= 1U << value;
        }
    given_state_complete(gas, given, values, primitives);
}

DsemStatus state_formulas_at(const SectionHeader *section, const StateFormulas *state, const Gas *gas,
                             const double position[3], double time, double primitives[VARIABLES]) {
    const double variables[FORMULA_VARIABLES] = {position[0], position[1], position[2], time};
    state_formulas_evaluate(state, gas, variables, primitives);
    const double sum = primitives[DENSITY] + primitives[VELOCITY] + primitives[VELOCITY + 1] +
                       primitives[VELOCITY + 2] + primitives[THETA];
    if (isfinite(sum) && primitives[DENSITY] > 0 && primitives[THETA] > 0)
        return DSEM_OK;
    for (int value = 0; value < GIVEN_VALUES; value++) {
        const double given = state->of[value] ? formula_value(state->of[value], variables) : 1;
        if (!isfinite(given) || (!is_velocity(value) && given <= 0))
            return key_reject(section, key_names[value],
                              "is %g at (%g, %g, %g) and t = %g, but must be %s. Mend the formula.", given,
                              position[0], position[1], position[2], time,
                              is_velocity(value) ? "finite" : "positive and finite");
    }
    return key_reject(section, NULL, "the state at (%g, %g, %g) overflows. Scale its values to about 1.",
                      position[0], position[1], position[2]);
}
