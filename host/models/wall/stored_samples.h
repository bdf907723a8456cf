/* The time filter's values in checkpoints. All calls are collective. */
#pragma once

#include "host/base/records.h"
#include "host/io/checkpoint.h"
#include "host/scheme/basis.h"

typedef struct {
    const Mesh *mesh;
    const Basis *basis;
    const Records *faces; /* LocalIndex: SIDES * element + side */
    double *filtered;     /* on the host: [face][a + n b][MATCHED_VALUES] */
} WallMemory;

DsemStatus wall_memory_save(const WallMemory *memory, Checkpoint *checkpoint);

/* Overwrites the faces that the checkpoint holds, which may be of another order. */
DsemStatus wall_memory_restore(const WallMemory *memory, Checkpoint *checkpoint);
