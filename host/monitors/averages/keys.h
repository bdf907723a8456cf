/* The keys of [statistics] that all averages in time share. */
#pragma once

#include "host/case/case.h"

typedef enum { FOLD_AUTO, FOLD_YES, FOLD_NO } FoldChoice;

typedef struct {
    SectionHeader header;
    double start;
    int average; /* bit d: along axis d; see statistics_axes */
    int64_t every;
    FoldChoice fold;
    double half_height;                    /* 0: volume over wall area */
    double reference_re_tau, reference_cf; /* 0: none */
    char *reference_name;
    double von_karman;

    bool averaging; /* derived: the case asks for averages in time */
} StatisticsSettings;

/* The axes to average along, as bit d for axis d: statistics.average if given, or else `periodic_axes`. */
int statistics_axes(const StatisticsSettings *statistics, int periodic_axes);

/* For the checks of tables that add keys to [statistics]. The first turns averaging on. The second refuses
 * `key`, if it is given and the case takes no averages. */
void statistics_switch_on(Case *whole);
DsemStatus statistics_require_average(const Case *whole, const char *key);

/* The first prime from `least` on that does not divide filter.every. Samples that many steps apart meet all
 * phases of the filter's cycle equally. */
int64_t sampling_period(const Case *whole, int64_t least);

extern const KeyTable statistics_keys;

static inline const StatisticsSettings *statistics_settings(const Case *whole) {
    return case_settings(whole, &statistics_keys);
}
