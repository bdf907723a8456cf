/* The time averages of the adaptive length, in a checkpoint. Both calls are collective. */
#pragma once

#include "host/io/checkpoint.h"
#include "host/models/adaptive/stations.h"

/* Stores means[stations->count], each with its ray and wall distance. */
DsemStatus means_store(const Stations *stations, const StationMeans *means, Checkpoint *checkpoint);

/* Fills means[stations->count], interpolating along each ray if the stored stations lie elsewhere. Those of a
 * ray that the checkpoint lacks are left as they are. */
DsemStatus means_restore(const Stations *stations, Checkpoint *checkpoint, StationMeans *means);
