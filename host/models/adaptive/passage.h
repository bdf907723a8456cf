/* A mesh seen as a straight passage along the stream: a channel, a half channel or a rectangular duct. */
#pragma once

#include "host/device/device.h"
#include "host/mesh/geometry/layers.h"
#include "host/models/les/keys.h"

/* The axes across the passage are in ascending order. A `wall` is 0 to 3: the lower and upper end of the
 * first, and then of the second. */
enum { CROSS_AXES = 2 };

typedef struct {
    int stream;                /* its axis */
    Layers layers[CROSS_AXES]; /* none along a periodic axis */
    bool is_wall[ADAPTIVE_WALLS];
    double half_height; /* from a wall to the middle, across the narrower way */
} Passage;

/* Collective. Finds the layers and the modelled walls, and refuses a mesh that is no such passage. Call
 * passage_destroy whatever the status. */
DsemStatus passage_find(const LesSettings *les, const Device *device, Passage *passage);
void passage_destroy(Passage *passage);

/* Whether an axis across the passage is periodic, so that this is not a duct. */
static inline bool passage_is_channel(const Passage *passage) {
    return !passage->layers[0].count || !passage->layers[1].count;
}

/* The distance from the wall to the opposite side. */
double passage_span(const Passage *passage, int wall);

/* The distance from the wall of a point whose coordinate normal to it is `coordinate`. */
double passage_distance(const Passage *passage, int wall, double coordinate);
