/* The wall model keys of [boundary]. */
#pragma once

#include "host/case/case.h"
#include "host/case/formula/formula.h"

typedef enum { WALL_LAW_NONE, WALL_LAW_SMOOTH, WALL_LAW_ROUGH, WALL_LAW_DUCT } WallLawChoice;

typedef struct {
    SectionHeader header;
    WallLawChoice law;
    Formula *matching_height; /* NULL for the top of the wall element */
    Formula *roughness;       /* NULL unless the law is the rough one */
    double filter_time;
    double von_karman, log_intercept; /* the law's own, unless given */
} WallModelSettings;

extern const KeyTable wall_model_keys;

/* The wall model keys of one boundary, which the case owns. The law is WALL_LAW_NONE if it has no model. */
static inline const WallModelSettings *wall_model_of(const BoundarySettings *boundary) {
    return section_settings(&boundary->header, &wall_model_keys);
}
