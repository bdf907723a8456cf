#include "host/monitors/spectra/keys.h"

#include "host/base/memory.h"
#include "host/monitors/averages/keys.h"
#include "host/scheme/lagrange.h"

#define AT(member) .name = #member, .offset = offsetof(SpectraSettings, member)

static const Key keys[] = {
    {AT(spectra_times), .type = KEY_REALS, .range = RANGE_NOT_NEGATIVE,
     .help = "Periodic box: times at which to write shell spectra"},
    {AT(spectra_interval), .type = KEY_REAL, .range = RANGE_NOT_NEGATIVE,
     .help = "Periodic box: time between shell spectra, from time 0 on; 0 is off"},
    {AT(spectra_points), .type = KEY_INTEGER, .range = RANGE_BETWEEN, .minimum = 2,
     .maximum = LAGRANGE_MAX_POINTS,
     .help = "Uniform points along each element edge, for spectra; by default 3 (order + 1)/2"},
    {AT(spectra_heights), .type = KEY_REALS,
     .help = "Channel: coordinates of the planes for one-dimensional spectra and two-point correlations"},
    {AT(spectra_every), .type = KEY_LONG, .range = RANGE_POSITIVE,
     .help = "Steps between samples of those planes; by default 101"},
};

int spectra_element_points(const SpectraSettings *spectra, int order) {
    return spectra->spectra_points ? spectra->spectra_points : 3 * (order + 1) / 2;
}

static DsemStatus check(Case *whole, void *settings) {
    enum { USUAL_PERIOD = 101 };
    SpectraSettings *spectra = settings;
    if (spectra->spectra_heights.count > 0)
        statistics_switch_on(whole);
    if (!spectra->spectra_every)
        spectra->spectra_every = sampling_period(whole, USUAL_PERIOD);
    return DSEM_OK;
}

const KeyTable spectra_keys = {.section = "statistics",
                               .size = sizeof(SpectraSettings),
                               .keys = keys,
                               .key_count = COUNT_OF(keys),
                               .check = check};
