/* The keys of [filter], for LES by filtering the solution in each element. */
#pragma once

#include "host/case/case.h"
#include "host/case/formula/formula.h"

typedef enum { FILTER_NONE, FILTER_MODAL, FILTER_NODAL } FilterType;
typedef enum { FILTER_SHARP, FILTER_EXPONENTIAL } FilterShape;
typedef enum { FILTER_ENGINE_AUTO, FILTER_ENGINE_FFT, FILTER_ENGINE_MATRIX } FilterEngine;

typedef struct {
    SectionHeader header;
    FilterType type;
    int strength;
    int64_t every;   /* 0 when `interval` rules */
    double interval; /* 0 when `every` rules */
    Formula *blend;
    int directions;
    bool conserve;
    FilterShape shape;
    double exponent;
    FilterEngine engine;
} FilterSettings;

static inline bool filter_is_on(const FilterSettings *filter) {
    return filter->type != FILTER_NONE && filter->strength > 0 && filter->directions;
}

extern const KeyTable filter_keys;

static inline const FilterSettings *filter_settings(const Case *whole) {
    return case_settings(whole, &filter_keys);
}
