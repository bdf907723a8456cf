/* What the partition would be on another number of ranks. */
#pragma once

#include "host/mesh/mesh.h"

typedef struct {
    GlobalIndex least, most;
    double mean;
} RankSpread;

typedef struct {
    RankSpread elements;
    RankSpread halo_faces; /* faces whose other side is on another rank */
    RankSpread peers;      /* ranks that a rank shares faces with */
    RankSpread boundary_faces;
    GlobalIndex largest_message; /* the most faces that two ranks share */
} HaloForecast;

/* Collective over the ranks that hold the mesh now. Returns the least, mean and largest counts per rank on
 * `ranks` ranks. They are exact, since the elements have the same order on any rank count. */
HaloForecast halo_forecast(const Mesh *mesh, int ranks);
