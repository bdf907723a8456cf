/* A flow state given by formulas, as initial fields, boundaries and sponges take it. */
#pragma once

#include "host/case/formula/formula.h"
#include "host/case/keys.h"
#include "kernels/api/given_state.h"

typedef struct {
    Formula *of[GIVEN_VALUES]; /* NULL where absent */
} StateFormulas;

#define STATE_KEY(settings, key_name, value, allowed, text)                                                  \
    {                                                                                                        \
        .name = (key_name), .type = KEY_FORMULA, .offset = offsetof(settings, state.of[value]),              \
        .variables = (allowed), .help = (text)                                                               \
    }

/* The rows of a key table for the member `state` of `settings`. */
#define STATE_KEYS(settings, allowed)                                                                        \
    STATE_KEY(settings, "rho", GIVEN_DENSITY, allowed, "Density. Give at most two of rho, p, temperature"),  \
        STATE_KEY(settings, "u", GIVEN_U, allowed, "Velocity along x; 0 if absent"),                         \
        STATE_KEY(settings, "v", GIVEN_V, allowed, "Velocity along y; 0 if absent"),                         \
        STATE_KEY(settings, "w", GIVEN_W, allowed, "Velocity along z; 0 if absent"),                         \
        STATE_KEY(settings, "p", GIVEN_PRESSURE, allowed, "Pressure, rho T/(gamma M^2)"),                    \
        STATE_KEY(settings, "temperature", GIVEN_TEMPERATURE, allowed,                                       \
                  "Temperature; 1 unless rho and p are both given")

/* Refuses a state that gives all of rho, p and temperature, or a constant one of them that is not
 * positive. */
DsemStatus state_formulas_check(const SectionHeader *section, const StateFormulas *state);

/* Refuses the keys that are not in `usable`, a set of bits 1 << GIVEN_*. If a --set chose the section's
 * `type`, it frees and drops those of the file instead. `user` completes the message "has no effect on". */
DsemStatus state_formulas_limit(const SectionHeader *section, StateFormulas *state, unsigned usable,
                                const char *user);

/* Bit v of the result is set if any of the formulas uses FormulaVariable v. */
unsigned state_formulas_variables(const StateFormulas *state);

/* Fills `primitives` with rho, u, v, w and theta = p/rho. Absent values default as in
 * given_state_complete. */
void state_formulas_evaluate(const StateFormulas *state, const Gas *gas,
                             const double variables[FORMULA_VARIABLES], double primitives[VARIABLES]);

/* The same at a position and time. Refuses a state that is not physical, naming the key of `section` at
 * fault. */
DsemStatus state_formulas_at(const SectionHeader *section, const StateFormulas *state, const Gas *gas,
                             const double position[3], double time, double primitives[VARIABLES]);
