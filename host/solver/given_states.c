#include "host/solver/given_states.h"

#include <math.h>

#include "host/base/log.h"
#include "host/base/memory.h"
#include "host/initial/keys.h"
#include "host/mesh/boundary_names.h"
#include "host/models/inflow/keys.h"
#include "host/solver/given_survey.h"

typedef struct {
    const Case *settings;
    const StateRange *flow;
    const SectionHeader *header;
    const StateFormulas *state;
    GivenSurvey survey;
} Given;

/* "file:line: section.key: text". Free it. */
static char *blamed(const Given *given, const char *key, const char *text) {
    (void)key_reject(given->header, key, "%s", text);
    return text_format("%s", failure_message());
}

/* The given extreme that lies more than `factor` beyond the flow's range, or NaN. */
static double value_beyond(const Given *given, int quantity, double factor) {
    const StateRange *range = &given->survey.range;
    if (range->most[quantity] > factor * given->flow->most[quantity])
        return range->most[quantity];
    return factor * range->least[quantity] < given->flow->least[quantity] ? range->least[quantity]
                                                                          : (double)NAN;
}

static char *mismatch_text(const Given *given, const char *key, int quantity, double value) {
    static const char *const names[] = {"density", "pressure", "temperature", "speed"};
    static const char *const units[] = {
        [RANGE_OF_DENSITY] = "Densities are multiples of the reference density, and not in kg/m^3.",
        [RANGE_OF_TEMPERATURE] =
            "Temperatures are multiples of the reference temperature, and not in kelvin.",
        [RANGE_OF_SPEED] = "Speeds are multiples of the one in gas.mach and gas.reynolds, and not in m/s."};
    const double least = given->flow->least[quantity];
    const double most = given->flow->most[quantity];
    SCOPED char *start =
        most - least < 1e-3 * most ? text_format("%.4g", most) : text_format("%.4g to %.4g", least, most);
    SCOPED char *unit =
        quantity != RANGE_OF_PRESSURE
            ? text_format("%s", units[quantity])
            : text_format(
                  "Pressures are not in pascals: at unit density and temperature, p = 1/(gamma M^2) = %.4g.",
                  1 / given->settings->gas.model.temperature_per_theta);
    SCOPED char *text = text_format("its %s%s, %.6g, is far from that of the gas at the start, %s. %s",
                                    key ? "" : "default ", names[quantity], value, start, unit);
    return blamed(given, key, text);
}

/* A slow gas cannot take twice its pressure, while shocks and hot walls make larger ratios of the rest. */
static char *first_mismatch(const Given *given, bool imposes_pressure, bool imposes_temperature,
                            bool imposes_velocity) {
    enum { FAR = 5 };
    Formula *const *of = given->state->of;
    const bool is_supersonic =
        fmax(given->survey.range.most[RANGE_OF_MACH], given->flow->most[RANGE_OF_MACH]) > 1;
    const double pressure =
        imposes_pressure ? value_beyond(given, RANGE_OF_PRESSURE, is_supersonic ? FAR : 2) : (double)NAN;
    const double temperature =
        imposes_temperature ? value_beyond(given, RANGE_OF_TEMPERATURE, FAR) : (double)NAN;
    const double speed = given->survey.range.most[RANGE_OF_SPEED];
    if (!isnan(pressure) && key_given(given->header, "p"))
        return mismatch_text(given, "p", RANGE_OF_PRESSURE, pressure);
    if (!isnan(temperature))
        return mismatch_text(given,
                             of[GIVEN_TEMPERATURE] ? "temperature"
                                                   : (of[GIVEN_PRESSURE] && of[GIVEN_DENSITY] ? "p" : NULL),
                             RANGE_OF_TEMPERATURE, temperature);
    if (!isnan(pressure) && of[GIVEN_DENSITY] && !isnan(value_beyond(given, RANGE_OF_DENSITY, 2)))
        return mismatch_text(given, "rho", RANGE_OF_DENSITY, value_beyond(given, RANGE_OF_DENSITY, 2));
    if (!isnan(pressure))
        return mismatch_text(
            given,
            of[GIVEN_TEMPERATURE] && !of[GIVEN_PRESSURE] ? "temperature" : (of[GIVEN_DENSITY] ? "rho" : NULL),
            RANGE_OF_PRESSURE, pressure);
    if (imposes_velocity && speed > FAR * fmax(1, given->flow->most[RANGE_OF_SPEED]))
        return mismatch_text(given, of[GIVEN_U] ? "u" : (of[GIVEN_V] ? "v" : "w"), RANGE_OF_SPEED, speed);
    return NULL;
}

/* A table's speeds are multiples of the given one, which alone says little. */
static char *boundary_mismatch(const Given *given, const BoundarySettings *section) {
    const int traits = boundary_traits(section->type);
    const bool finds_own_pressure =
        section->type == BOUNDARY_BLOWING_WALL ||
        (section->type == BOUNDARY_INFLOW && given->survey.greatest_inward_mach < 1);
    const bool is_closed = section->type == BOUNDARY_BLOWING_WALL && given->survey.most_inward == 0;
    const bool blows_by_pressure =
        section->type == BOUNDARY_BLOWING_WALL && section->state.of[GIVEN_PRESSURE];
    return first_mismatch(
        given, ((traits & BOUNDARY_READS_PRESSURE) && !finds_own_pressure) || blows_by_pressure,
        (traits & BOUNDARY_READS_TEMPERATURE) && !is_closed, inflow_of(section)->profile != PROFILE_TABLE);
}

static void warn(const Given *given, const char *key, const char *text) {
    SCOPED char *message = blamed(given, key, text);
    log_line("warning: %s", message);
}

static void warn_of_inflow(const Given *given, const BoundarySettings *section) {
    Formula *const *of = section->state.of;
    const GivenSurvey *survey = &given->survey;
    if (survey->most_outward > 0 && survey->most_inward == 0)
        warn(given, "type", "the given velocity points out of the mesh. Mend its sign, or use `outflow`.");
    if (survey->greatest_inward_mach >= 1 || initial_settings(given->settings)->inflow == section ||
        (!of[GIVEN_DENSITY] && !of[GIVEN_PRESSURE]))
        return;
    warn(given, of[GIVEN_DENSITY] ? "rho" : "p",
         of[GIVEN_DENSITY] && of[GIVEN_PRESSURE]
             ? "a subsonic `inflow` takes only the temperature from rho and p, and the pressure from inside. "
               "Give `temperature`, or use `farfield`."
             : "has no effect on a subsonic `inflow`, which imposes velocity and temperature, and takes the "
               "pressure from inside. "
               "Set the density through `temperature` and the outlet's `p`, or use `farfield`.");
}

/* The polynomials of a curved wall miss its true normal by a little. */
static void warn_of_unused_values(const Given *given, const BoundarySettings *section) {
    Formula *const *of = section->state.of;
    const GivenSurvey *survey = &given->survey;
    const double crossing = fmax(survey->most_inward, survey->most_outward);
    if (section->type == BOUNDARY_INFLOW)
        warn_of_inflow(given, section);
    if (section->type == BOUNDARY_OUTFLOW && key_given(given->header, "p") &&
        given->flow->least[RANGE_OF_MACH] > 1)
        warn(given, "p",
             "has no effect wherever the gas leaves faster than sound, and all of it starts supersonic. For "
             "a back pressure, start with subsonic gas at the outlet.");
    if (section->type == BOUNDARY_BLOWING_WALL && survey->most_inward == 0 && of[GIVEN_TEMPERATURE] &&
        !(of[GIVEN_PRESSURE] && crossing > 0))
        warn(given, "temperature",
             "has no effect, since it is that of gas that is blown in, and none is. For a wall at a "
             "temperature, use `isothermal_wall`.");
    if (boundary_is_no_slip(section->type) && section->type != BOUNDARY_BLOWING_WALL &&
        crossing > 0.05 * survey->range.most[RANGE_OF_SPEED]) {
        SCOPED char *text =
            text_format("its velocity crosses the wall at up to %.3g, and that part is dropped: such a wall "
                        "only slides in its own plane. For blowing or suction, use `blowing_wall`.",
                        crossing);
        warn(given, "type", text);
    }
}

static bool gives_values(const StateFormulas *state) {
    for (int value = 0; value < GIVEN_VALUES; value++)
        if (state->of[value])
            return true;
    return false;
}

static bool is_empty(const GivenSurvey *survey) {
    return survey->range.least[RANGE_OF_DENSITY] > survey->range.most[RANGE_OF_DENSITY];
}

/* Logs `mismatch` if `warns`, and keeps the first. */
static void note_mismatch(char *mismatch, bool warns, char **first) {
    if (mismatch && warns)
        log_line("warning: %s", mismatch);
    if (*first)
        free(mismatch);
    else
        *first = mismatch;
}

static char *examine(const Case *settings, const Mesh *mesh, const StateRange *flow, double time,
                     bool warns) {
    SCOPED const BoundarySettings **conditions = NEW(const BoundarySettings *, mesh->boundary_count);
    if (mesh_conditions(settings, mesh, conditions) != DSEM_OK)
        return NULL;
    const double until = isfinite(settings->time.end) ? fmax(time, settings->time.end) : time + 100;
    char *first = NULL;
    for (int i = 0; i < settings->boundary_count; i++) {
        const BoundarySettings *section = &settings->boundaries[i];
        if (!(boundary_traits(section->type) & BOUNDARY_READS_STATE))
            continue;
        Given given = {settings, flow, &section->header, &section->state,
                       survey_boundary(settings, mesh, conditions, section, time, time)};
        note_mismatch(is_empty(&given.survey) ? NULL : boundary_mismatch(&given, section), warns, &first);
        if (!warns || !gives_values(&section->state))
            continue;
        given.survey = survey_boundary(settings, mesh, conditions, section, time, until);
        if (!is_empty(&given.survey))
            warn_of_unused_values(&given, section);
    }
    const SpongeSettings *sponges = case_settings(settings, &sponge_keys);
    for (int i = 0; i < case_section_count(settings, &sponge_keys); i++) {
        const Given given = {settings, flow, &sponges[i].header, &sponges[i].state,
                             survey_sponge(settings, mesh, &sponges[i])};
        note_mismatch(is_empty(&given.survey) ? NULL : first_mismatch(&given, true, true, true), warns,
                      &first);
    }
    return first;
}

void given_states_warn(const Case *settings, const Mesh *mesh, const StateRange *flow, double time) {
    free(examine(settings, mesh, flow, time, true));
}

char *given_states_mismatch(const Case *settings, const Mesh *mesh, const StateRange *flow, double time) {
    return examine(settings, mesh, flow, time, false);
}
