#include "host/monitors/span/keys.h"

#include "host/base/memory.h"
#include "host/monitors/averages/keys.h"

#define AT(member) .name = #member, .offset = offsetof(SpanSettings, member)

static const Key keys[] = {
    {AT(stations), .type = KEY_REALS,
     .help = "One averaged axis: the coordinate along the stream of each profile in stations.csv; the first "
             "of the plane, if the stream is averaged"},
    {AT(station_lines), .type = KEY_REALS,
     .help = "Further profiles, along any lines in the plane: two coordinates of each start and end"},
    {AT(walls), .type = KEY_BOOLEAN, .fallback = "yes",
     .help = "One averaged axis: writes walls.csv, and finds separation and reattachment"},
    {AT(cross_section), .type = KEY_BOOLEAN, .fallback = "no",
     .help = "One averaged axis: writes cross_section.csv, the means at every point of the plane"},
    {AT(reference_reattachment), .type = KEY_REAL, .range = RANGE_POSITIVE,
     .help = "A published place of reattachment along the stream, printed beside the result"},
    {AT(reattachment_wall), .type = KEY_TEXT,
     .help = "The wall whose separation and reattachment head the summary and meet a reference; by default "
             "that with the longest backflow"},
};

static DsemStatus check_lines(const SpanSettings *span) {
    const NumberList *lines = &span->station_lines;
    if (lines->count % STATION_LINE_NUMBERS)
        return key_reject(&span->header, "station_lines",
                          "there are %d numbers. Give four for each line, as in `X0 Y0 X1 Y1`.",
                          lines->count);
    for (int first = 0; first < lines->count; first += STATION_LINE_NUMBERS) {
        const double *ends = lines->values + first;
        if (ends[0] == ends[2] && ends[1] == ends[3])
            return key_reject(&span->header, "station_lines",
                              "line %d ends where it starts. Give two different points.",
                              first / STATION_LINE_NUMBERS + 1);
    }
    return DSEM_OK;
}

static DsemStatus check(Case *whole, void *settings) {
    const SpanSettings *span = settings;
    if (span->stations.count > 0 || span->station_lines.count > 0 || span->cross_section)
        statistics_switch_on(whole);
    TRY(statistics_require_average(whole, "reference_reattachment"));
    TRY(statistics_require_average(whole, "reattachment_wall"));
    if ((span->reference_reattachment > 0 || span->reattachment_wall) && !span->walls)
        return key_reject(&span->header,
                          span->reattachment_wall ? "reattachment_wall" : "reference_reattachment",
                          "reattachment is found only with `walls = yes`.");
    return check_lines(span);
}

const KeyTable span_keys = {.section = "statistics",
                            .size = sizeof(SpanSettings),
                            .keys = keys,
                            .key_count = COUNT_OF(keys),
                            .check = check};
