/* A mesh seen as a straight passage along x: a channel, a half channel or a rectangular duct. */
#pragma once

#include "host/device/device.h"
#include "host/mesh/geometry/layers.h"
#include "host/models/les/keys.h"

/* Of y and z. */
enum { CROSS_AXES = 2 };

typedef struct {
    Layers layers[CROSS_AXES]; /* none along a periodic axis */
    bool is_wall[ADAPTIVE_WALLS];
    double half_height; /* from a wall to the middle, across the narrower way */
} Passage;

/* Collective. Refuses any other mesh. Destroy the passage even then. */
DsemStatus passage_find(const LesSettings *les, const Device *device, Passage *passage);
void passage_destroy(Passage *passage);

static inline bool passage_is_channel(const Passage *passage) {
    return !passage->layers[0].count || !passage->layers[1].count;
}

/* From wall to opposite side. */
double passage_span(const Passage *passage, int wall);

/* Of a coordinate along the wall's normal. */
double passage_distance(const Passage *passage, int wall, double coordinate);
