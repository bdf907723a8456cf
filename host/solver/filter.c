#include "host/solver/filter.h"

#include <float.h>

#include "host/base/memory.h"
#include "host/basis/filter_matrix.h"
#include "host/device/point_fields.h"

/* The roll-off starts after the last mode that the sharp cut would keep, and takes the top one to round-off.
 */
static double mode_factor(const FilterSettings *settings, int order, int last_kept, int mode) {
    if (mode <= last_kept)
        return 1;
    if (settings->shape == FILTER_SHARP)
        return 0;
    return pow(DBL_EPSILON, pow((double)(mode - last_kept) / (order - last_kept), settings->exponent));
}

static DsemStatus blend_at(const void *context, const double variables[FORMULA_VARIABLES], double *blend) {
    const FilterSettings *settings = context;
    *blend = formula_value(settings->blend, variables);
    if (*blend >= 0 && *blend <= 1)
        return DSEM_OK;
    return key_reject(&settings->header, "blend",
                      "is %g at (%g, %g, %g). Keep it within 0 and 1, as with min and max.", *blend,
                      variables[0], variables[1], variables[2]);
}

static DsemStatus create_blend(const FilterSettings *settings, Device *device, FilterArgs *args) {
    if (!settings->blend->variables)
        return blend_at(settings, (double[FORMULA_VARIABLES]){0}, &args->blend);
    const bool needs_walls = settings->blend->variables >> FORMULA_WALL_DISTANCE & 1;
    if (needs_walls && !device_has_no_slip_wall(device))
        return key_reject(&settings->header, "blend",
                          "uses the wall distance d, but no boundary is a no-slip wall. "
                          "Use x, y and z instead.");
    SCOPED double *distances = needs_walls ? wall_distances_of(device) : NULL;
    return point_field_create(device, 1, false, blend_at, settings, distances, &args->blend_field);
}

DsemStatus filter_create(const FilterSettings *settings, Device *device, const Totals *step_totals,
                         Filter *filter) {
    const int order = device->basis.order;
    const int n = device->basis.n;
    /* A low starting order may be below the strength; the linear modes then stay. */
    const int last_kept =
        settings->strength < order ? order - settings->strength : settings->strength > order;
    *filter = (Filter){.is_on = filter_is_on(settings)};
    if (!filter->is_on)
        return DSEM_OK;
    FilterArgs *args = &filter->args;
    *args =
        (FilterArgs){.use_fft = settings->type == FILTER_MODAL && settings->engine != FILTER_ENGINE_MATRIX,
                     .directions = settings->directions,
                     .conserve = settings->conserve,
                     .totals = *step_totals};
    for (int mode = 0; mode < n; mode++)
        args->factors[mode] = mode_factor(settings, order, last_kept, mode);
    if (settings->type == FILTER_MODAL)
        modal_filter_matrix(n, args->factors, filter->matrix);
    else
        nodal_filter_matrix(&device->basis, last_kept > 1 ? last_kept : 1, filter->matrix);
    TRY(create_blend(settings, device, args));
    return device_folded_of(device, n, n, filter->matrix, &args->matrix);
}
