/* The points of the lines that statistics.stations and statistics.station_lines name. A line gets n Gauss
 * points in each element that it crosses, so it follows the mesh's spacing and skips bodies. */
#pragma once

#include "host/mesh/geometry/layers.h"
#include "host/mesh/geometry/locate.h"
#include "host/monitors/span/keys.h"
#include "host/monitors/span/span.h"

typedef struct {
    int station; /* from 1 */
    double at[2];
    double distance; /* from where the line first enters the flow */
} StationPoint;

/* All of it is the same on every rank, but for what Location says. */
typedef struct {
    Span span;
    Layers layers;     /* along the span */
    Records points;    /* StationPoint */
    Records locations; /* Location: [point][layer] */
} StationPoints;

/* How many lines the two keys give together. */
int station_count(const SpanSettings *settings);

/* Collective. Places the points, and locates them in every layer of the span. Refuses a line that misses the
 * flow. Call station_points_destroy whatever the status. */
DsemStatus station_points_find(const MonitorContext *context, StationPoints *found);
void station_points_destroy(StationPoints *found);
