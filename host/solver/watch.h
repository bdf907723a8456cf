/* Keeps on the device two records of how each element stood before a divergence: the last one of a calm flow,
 * and one from after the stable step began to fall. */
#pragma once

#include "host/device/device.h"

typedef struct {
    SymptomsArgs calm, troubled;
    bool is_troubled;  /* that record is the newer one */
    double usual_rate; /* a running mean of the clock's */
    double noted_rate; /* at the newer record */
    int64_t steps;     /* since the start */
} Watch;

/* The device bytes that watch_create takes for each element. */
enum { WATCH_ELEMENT_BYTES = 2 * sizeof(Symptoms) + sizeof(float[3]) };

/* Allocates the records, which the device owns. Not collective. */
DsemStatus watch_create(Device *device, Watch *watch);

/* Call it before each step. Queues a new record if one is due, and neither waits nor communicates. */
DsemStatus watch_update(Watch *watch, Device *device, const Clock *clock);

/* The element's first face that lies on an outlet, as SIDES * element + side; or -1. */
LocalIndex outlet_face_of(const Device *device, LocalIndex element);
