#include "host/monitors/averages/keys.h"

#include "host/base/memory.h"
#include "host/models/filter/keys.h"

#define AT(member) .name = #member, .offset = offsetof(StatisticsSettings, member)

static const char *const folds[] = {"auto", "yes", "no", NULL};

static const Key keys[] = {
    {AT(start), .type = KEY_REAL, .range = RANGE_NOT_NEGATIVE,
     .help = "The time at which averaging starts; 0 if absent. This or `average` switches it on"},
    {AT(average), .type = KEY_AXES,
     .help = "The axes to average along; by default the periodic ones. Two of them give profiles.csv"},
    {AT(every), .type = KEY_LONG, .range = RANGE_POSITIVE,
     .help = "Steps between samples; by default 11, or the next prime that does not divide filter.every"},
    {AT(fold), .type = KEY_CHOICE, .fallback = "auto", .choices = folds,
     .help = "Averages the two halves of a channel; auto does so if it is symmetric"},
    {AT(half_height), .type = KEY_REAL, .range = RANGE_POSITIVE,
     .help = "The length in Re_tau; by default the volume over the wall area. For a pipe, give the radius"},
    {AT(reference_re_tau), .type = KEY_REAL, .range = RANGE_POSITIVE,
     .help = "A published Re_tau, printed beside the result"},
    {AT(reference_cf), .type = KEY_REAL, .range = RANGE_POSITIVE,
     .help = "A published friction coefficient, printed beside the result"},
    {AT(reference_name), .type = KEY_TEXT, .help = "Where the reference values come from, as in `DNS`"},
    {AT(von_karman), .type = KEY_REAL, .fallback = "0.41", .range = RANGE_POSITIVE,
     .help = "kappa in the log-layer diagnostic phi of profiles.csv"},
};

int64_t sampling_period(const Case *whole, int64_t least) {
    const int64_t filter_period = filter_settings(whole)->every;
    for (int64_t period = least;; period++) {
        bool is_prime = true;
        for (int64_t divisor = 2; divisor * divisor <= period; divisor++)
            is_prime = is_prime && period % divisor != 0;
        if (is_prime && (filter_period == 0 || filter_period % period != 0))
            return period;
    }
}

void statistics_switch_on(Case *whole) {
    ((StatisticsSettings *)case_settings(whole, &statistics_keys))->averaging = true;
}

static bool asks_for_averages(const StatisticsSettings *statistics) {
    return statistics->averaging || key_given(&statistics->header, "start") ||
           key_given(&statistics->header, "average");
}

DsemStatus statistics_require_average(const Case *whole, const char *key) {
    const StatisticsSettings *statistics = statistics_settings(whole);
    if (asks_for_averages(statistics) || !key_given(&statistics->header, key))
        return DSEM_OK;
    return key_reject(&statistics->header, key,
                      "there is no average to compare it with. Add `start = TIME` to [statistics].");
}

static DsemStatus check(Case *whole, void *settings) {
    enum { USUAL_PERIOD = 11 };
    StatisticsSettings *statistics = settings;
    statistics->averaging = asks_for_averages(statistics);
    if (!statistics->every)
        statistics->every = sampling_period(whole, USUAL_PERIOD);
    TRY(statistics_require_average(whole, "reference_re_tau"));
    return statistics_require_average(whole, "reference_cf");
}

int statistics_axes(const StatisticsSettings *statistics, int periodic_axes) {
    return key_given(&statistics->header, "average") ? statistics->average : periodic_axes;
}

const KeyTable statistics_keys = {.section = "statistics",
                                  .size = sizeof(StatisticsSettings),
                                  .keys = keys,
                                  .key_count = COUNT_OF(keys),
                                  .check = check,
                                  .help = "Averages in time, spectra and the analysis of a filter."};
