/* The shape of a flow that is homogeneous along two axes, as profiles and line spectra need it. */
#pragma once

#include "host/mesh/geometry/layers.h"
#include "host/monitors/averages/walls.h"

typedef struct {
    Layers layers;
    ProfileEnds ends;
    double stream[3]; /* a unit vector within the layers */
    int stream_axis;  /* the nearest to it */
    bool folded;      /* the two halves are averaged */
} Channel;

/* Collective. Finds the layers along `axis`, the direction of the profile. Refuses a mesh that is not
 * layered, and a fold that cannot be made. Call channel_destroy whatever the status. */
DsemStatus channel_create(const Case *settings, const Device *device, int axis, Channel *channel);
void channel_destroy(Channel *channel);

/* The coordinates of the two ends along that axis. */
double channel_lower(const Channel *channel);
double channel_upper(const Channel *channel);

/* The distance from `coordinate` to the nearer end that is a wall; infinite if neither is. */
double channel_wall_distance(const Channel *channel, double coordinate);
