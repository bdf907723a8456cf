/* The keys of [statistics] for a flow that is averaged along one axis. */
#pragma once

#include "host/case/case.h"

enum { STATION_LINE_NUMBERS = 4 };

typedef struct {
    SectionHeader header;
    NumberList stations, station_lines;
    bool walls, cross_section;
    double reference_reattachment; /* 0: none */
    char *reattachment_wall;       /* NULL for any */
} SpanSettings;

extern const KeyTable span_keys;

static inline const SpanSettings *span_settings(const Case *whole) {
    return case_settings(whole, &span_keys);
}
