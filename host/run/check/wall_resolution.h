/* How fine the grid is at no-slip walls, before any flow has been computed. */
#pragma once

#include "host/case/case.h"
#include "host/device/flow_axes.h"
#include "host/mesh/mesh.h"

/* The lengths are the largest over all wall faces, at the case's final order. */
typedef struct {
    double area;        /* 0 if there is no such wall */
    double first_point; /* from the wall to the nearest solution point */
    double height;      /* of a wall element */
    double streamwise;  /* mean distance between points, along the edge nearer to the stream */
    double spanwise;    /* and along the other */
    const char *basis;  /* what the rest is estimated from; NULL if nothing tells the friction */
    double re_tau;
    double viscous_length; /* one wall unit */
    int points_below_ten;  /* of a wall element's points along the normal, those within 10 wall units */
    /* The least and the greatest over all modelled walls; 0 if there is none. */
    double lowest_matching, highest_matching;
} WallResolution;

/* Collective. Fills `walls` from the mesh and an estimate of the friction. It also refuses the matching
 * heights and roughness that a wall model would. */
DsemStatus wall_resolution(const Case *settings, const Mesh *mesh, const FlowAxes *axes,
                           WallResolution *walls);
