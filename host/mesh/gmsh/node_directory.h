/* The coordinates of numbered nodes, spread over the ranks. */
#pragma once

#include "host/base/all_to_all.h"
#include "host/base/failure.h"

typedef struct {
    uint64_t tag;
    double position[3];
} TaggedNode;

typedef struct {
    MPI_Comm comm;
    Records nodes;
    KeyIndex index;
} NodeDirectory;

/* Collective. Moves each rank's TaggedNode records into the directory, leaving `nodes` empty, and refuses a
 * tag that has two positions. `path` is for messages. Destroy the directory whatever the status. */
DsemStatus node_directory_create(MPI_Comm comm, const char *path, Records *nodes, NodeDirectory *directory);
void node_directory_destroy(NodeDirectory *directory);

/* Collective. Fills positions[count][3] for this rank's tags[count], with NaN for a tag that no node has. */
void node_directory_look_up(const NodeDirectory *directory, size_t count, const int64_t *tags,
                            double *positions);
