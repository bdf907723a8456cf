/* The keys of [statistics] for spectra. */
#pragma once

#include "host/case/case.h"

typedef struct {
    SectionHeader header;
    NumberList spectra_times;
    double spectra_interval;
    int spectra_points; /* 0: see spectra_element_points */
    NumberList spectra_heights;
    int64_t spectra_every;
} SpectraSettings;

/* Points along each edge of an element, on the uniform grid of the spectra. */
int spectra_element_points(const SpectraSettings *spectra, int order);

extern const KeyTable spectra_keys;

static inline const SpectraSettings *spectra_settings(const Case *whole) {
    return case_settings(whole, &spectra_keys);
}
