/* The inflow keys of [boundary]: a mean profile, and synthetic turbulence. */
#pragma once

#include "host/case/case.h"
#include "host/case/formula/formula.h"

typedef enum { PROFILE_NONE, PROFILE_BOUNDARY_LAYER, PROFILE_TABLE } ProfileKind;

/* Along the stream, the height and the span. */
enum { STRESS_UU, STRESS_VV, STRESS_WW, STRESS_UV, STRESS_UW, STRESS_VW, STRESSES };

enum { INFLOW_MOST_FREQUENCIES = 1024 };

typedef struct {
    SectionHeader header;
    ProfileKind profile;
    Formula *height;
    double thickness, re_theta, wall_temperature; /* 0 where absent */
    char *table, *columns;
    char *stress_table, *stress_columns;
    Formula *stresses[STRESSES];
    Formula *length, *lengths[3];
    double least_length;
    double fluctuations;
    double reference_time; /* if the key is given */
    int64_t seed;
    int frequencies;

    bool is_on; /* derived: there is a profile or a stress */
} InflowSettings;

/* Whether the keys ask for fluctuations, or a table may. */
bool inflow_may_fluctuate(const InflowSettings *inflow);

/* The keys of the stresses, "uu" to "vw", ended by NULL. */
extern const char *const inflow_stress_names[STRESSES + 1];

extern const KeyTable inflow_keys;

/* The inflow keys of one boundary, which the case owns. Every boundary has them; see `is_on`. */
static inline const InflowSettings *inflow_of(const BoundarySettings *boundary) {
    return section_settings(&boundary->header, &inflow_keys);
}
