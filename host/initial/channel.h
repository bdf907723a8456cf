/* A channel flow that becomes turbulent by itself. */
#pragma once

#include "host/case/case.h"
#include "host/device/flow_axes.h"
#include "host/mesh/mesh.h"

enum { CHANNEL_WAVES = 9 };

typedef struct {
    double wavenumbers[2]; /* along the stream and the span */
    double phases[2];      /* of the wall-normal velocity and vorticity */
} ChannelWave;

typedef struct {
    const Gas *gas;
    int stream, normal, span; /* axes */
    double centre, half_height;
    double bulk_speed, amplitude;
    double heating;                /* the centre's temperature over the wall's */
    double density_by_temperature; /* their product, such that the mean density is 1 */
    ChannelWave waves[CHANNEL_WAVES];
} ChannelField;

/* Sets up the mean profile and its waves for the mesh's bounding box, or refuses axes that make no channel.
 * It borrows the case's gas, and allocates nothing. */
DsemStatus channel_field(const Case *settings, const Mesh *mesh, const FlowAxes *axes, ChannelField *field);

/* Fills `primitives` with rho, u, v, w and theta = p/rho at a position. */
void channel_at(const ChannelField *field, const double position[3], double primitives[VARIABLES]);
