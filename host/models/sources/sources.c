/* Source terms and sponge zones. */
#include <math.h>
#include <string.h>

#include "host/base/memory.h"
#include "host/device/point_fields.h"
#include "host/models/sources/keys.h"
#include "host/models/step_part.h"

/* Also gives the union of the variables that its formulas use. */
static bool source_is_on(const SourceSettings *source, unsigned *variables) {
    bool is_on = false;
    *variables = 0;
    for (int v = 0; v < VARIABLES; v++) {
        is_on |= source->of[v] != NULL;
        *variables |= source->of[v] ? source->of[v]->variables : 0;
    }
    return is_on;
}

static DsemStatus source_at(const void *context, const double variables[FORMULA_VARIABLES], double *values) {
    const SourceSettings *source = context;
    for (int v = 0; v < VARIABLES; v++) {
        values[v] = source->of[v] ? formula_value(source->of[v], variables) : 0;
        if (!isfinite(values[v]))
            return key_reject(&source->header, source_keys.keys[v].name,
                              "is %g at (%g, %g, %g). Mend the formula.", values[v], variables[0],
                              variables[1], variables[2]);
    }
    return DSEM_OK;
}

static DsemStatus position_at(const void *context, const double variables[FORMULA_VARIABLES],
                              double *values) {
    (void)context;
    memcpy(values, variables + FORMULA_X, sizeof(double[3]));
    return DSEM_OK;
}

static DsemStatus create_source(const SourceSettings *settings, Device *device, SourceValuesArgs *args) {
    unsigned variables = 0;
    if (!source_is_on(settings, &variables))
        return DSEM_OK;
    Field source;
    TRY(point_field_create(device, VARIABLES, false, source_at, settings, NULL, &source));
    device->domain.source = source.data;
    if (!(variables >> FORMULA_TIME & 1))
        return DSEM_OK;
    args->source = source;
    TRY(point_field_create(device, 3, true, position_at, NULL, NULL, &args->points));
    return device_formulas_of(device, settings->of, VARIABLES, args->formulas);
}

typedef struct {
    const Gas *gas;
    const SpongeSettings *of;
    int count;
} Zones;

/* Zones that overlap add up. */
static DsemStatus sponge_at(const void *context, const double variables[FORMULA_VARIABLES], double *values) {
    const Zones *zones = context;
    memset(values, 0, sizeof(double[VARIABLES + 1]));
    for (const SpongeSettings *sponge = zones->of; sponge < zones->of + zones->count; sponge++) {
        const double rate = formula_value(sponge->rate, variables);
        if (!(rate >= 0 && isfinite(rate)))
            return key_reject(&sponge->header, "rate",
                              "is %g at (%g, %g, %g). Keep it at 0 or more, as with max(0, ...).", rate,
                              variables[0], variables[1], variables[2]);
        if (rate == 0)
            continue;
        double primitives[VARIABLES];
        double target[VARIABLES];
        TRY(state_formulas_at(&sponge->header, &sponge->state, zones->gas, variables, 0, primitives));
        given_state_conserved(zones->gas, primitives, target);
        for (int v = 0; v < VARIABLES; v++)
            values[v] += rate * target[v];
        values[VARIABLES] += rate;
    }
    return DSEM_OK;
}

static size_t footprint(const Case *settings, int order, PartitionSize part) {
    const size_t scalar = scalar_size_of(settings);
    unsigned variables = 0;
    size_t per_point = source_is_on(source_settings(settings), &variables) ? scalar * VARIABLES : 0;
    per_point += (variables >> FORMULA_TIME & 1) ? sizeof(double[3]) : 0;
    per_point += case_section_count(settings, &sponge_keys) ? scalar * (VARIABLES + 1) : 0;
    return point_field_bytes(order, part, per_point);
}

typedef struct {
    Device *device;
    SourceValuesArgs args;
} UnsteadySource;

/* What does not change with time is set once, and needs no part in the step. */
static DsemStatus create(const Case *settings, Device *device, void **self) {
    unsigned variables = 0;
    SourceValuesArgs steady;
    UnsteadySource *unsteady = NULL;
    if (source_is_on(source_settings(settings), &variables) && (variables >> FORMULA_TIME & 1)) {
        unsteady = *self = NEW(UnsteadySource, 1);
        unsteady->device = device;
    }
    TRY(create_source(source_settings(settings), device, unsteady ? &unsteady->args : &steady));
    const Zones zones = {&settings->gas.model, case_settings(settings, &sponge_keys),
                         case_section_count(settings, &sponge_keys)};
    if (!zones.count)
        return DSEM_OK;
    Field sponge;
    TRY(point_field_create(device, VARIABLES + 1, false, sponge_at, &zones, NULL, &sponge));
    device->domain.sponge = sponge.data;
    return DSEM_OK;
}

static DsemStatus update(void *self, double stage_time) {
    const UnsteadySource *source = self;
    const Domain *domain = &source->device->domain;
    SourceValuesArgs args = source->args;
    args.stage_time = stage_time;
    return device_launch_items(source->device, KERNEL_source_values, &args,
                               (int64_t)domain->pack_count * domain->lanes * args.source.points);
}

const StepPart sources_part = {.keys = KEY_TABLES(&source_keys, &sponge_keys),
                               .footprint = footprint,
                               .create = create,
                               .destroy = free,
                               .sources = update};
