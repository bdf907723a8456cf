/* The keys of [probe.NAME], and the key of [output] that says how often probes are written. */
#pragma once

#include "host/case/case.h"

typedef struct {
    SectionHeader header;
    double point[3];
    double from[3], to[3];
    int points; /* along the line; 0 for a single point */
} ProbeSettings;

/* How many points the probe has: 1 unless it is a line. */
int probe_point_count(const ProbeSettings *probe);

/* Fills `point` with the position of the probe's point `index`, counted from 0. */
void probe_point(const ProbeSettings *probe, int index, double point[3]);

extern const KeyTable probe_keys;

/* The probes' key of [output]. */
typedef struct {
    SectionHeader header;
    int64_t every; /* output.history_every unless given */
} ProbeOutputSettings;

extern const KeyTable probe_output_keys;

/* The case's probes, as an array that it owns; NULL if it has none. */
static inline const ProbeSettings *case_probes(const Case *whole) {
    return case_settings(whole, &probe_keys);
}

static inline int case_probe_count(const Case *whole) {
    return case_section_count(whole, &probe_keys);
}
