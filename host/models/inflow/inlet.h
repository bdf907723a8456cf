/* This rank's face points on one boundary, with what the inflow keys ask for there. */
#pragma once

#include "host/device/device.h"
#include "host/models/inflow/target.h"

typedef struct {
    double position[3];
    double normal[3]; /* a unit vector into the domain */
    double area;      /* the quadrature weight */
    int64_t place;    /* of its density among the face states, in scalars */
    PointTarget target;
} InletPoint;

typedef struct {
    const Mesh *mesh;
    const BoundarySettings *boundary;
    const InflowTarget *target;
    InletPoint *points; /* those that fluctuate come first */
    size_t count, fluctuating_count;
} Inlet;

/* Collective. Evaluates the target at this rank's points of the mesh's boundary number `boundary`. The caller
 * frees inlet->points, even after a failure. */
DsemStatus inlet_create(const InflowTarget *target, const Device *device, int boundary, Inlet *inlet);
