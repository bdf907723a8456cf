/* The device memory that a solver needs on one rank. */
#pragma once

#include "host/device/part_size.h"

/* An estimate in bytes, with the models but without the monitors. Not collective. */
size_t solver_footprint(const Case *settings, int order, PartitionSize part);

/* Bytes that cross one halo face in one direction in one stage. */
size_t solver_halo_face_bytes(const Case *settings, int order);
