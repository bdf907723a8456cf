/* The time averages of the adaptive length, in a checkpoint. Both calls are collective. */
#pragma once

#include "host/io/checkpoint.h"
#include "host/models/adaptive/stations.h"

DsemStatus means_store(const Stations *stations, const StationMeans *means, Checkpoint *checkpoint);

/* Interpolates along each ray, if the stations were others. What the checkpoint lacks is left as it is. */
DsemStatus means_restore(const Stations *stations, Checkpoint *checkpoint, StationMeans *means);
