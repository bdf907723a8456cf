/* The wall model's time-filtered samples of the flow, in checkpoints. Both calls are collective. */
#pragma once

#include "host/base/records.h"
#include "host/io/checkpoint.h"
#include "host/scheme/basis.h"

typedef struct {
    const Mesh *mesh;
    const Basis *basis;
    const Records *faces; /* LocalIndex: SIDES * element + side */
    double *filtered;     /* on the host: [face][a + n b][MATCHED_VALUES] */
} StoredWallSamples;

/* Stores memory->filtered by element, so that any partition can read it. */
DsemStatus wall_samples_save(const StoredWallSamples *memory, Checkpoint *checkpoint);

/* Overwrites memory->filtered for the faces that the checkpoint holds, interpolating if it is of another
 * order. */
DsemStatus wall_samples_restore(const StoredWallSamples *memory, Checkpoint *checkpoint);
