/* Where the stations of the adaptive length lie, and which elements use them. */
#pragma once

#include "host/models/adaptive/keys.h"
#include "host/models/adaptive/passage.h"

/* The stations that stand on one strip of one wall are a ray. They are numbered outwards, ray after ray. */
typedef struct {
    int count;
    Station *of;
    int *rays;                 /* [count]: a number that depends on the mesh alone */
    ElementStations *elements; /* [position] */
} Stations;

/* Lists the stations of the whole mesh, the same on all ranks, and those that each of this rank's elements
 * uses. Not collective. Release them with stations_destroy. */
Stations stations_create(const AdaptiveSettings *settings, const Device *device, const Passage *passage);
void stations_destroy(Stations *stations);
