/* A checkpoint: named data that any module may store, independent of the partition and checksummed.
 * Every call is collective and returns the same status on all ranks. Start each name with that of its module,
 * as in "statistics/weight". Names and meanings are part of the file format. */
#pragma once

#include "host/case/case.h"
#include "host/mesh/mesh.h"
#include "kernels/api/clock.h"

typedef struct Checkpoint Checkpoint;

enum { CHECKPOINT_FORMAT_VERSION = 1 };

/* The run that wrote a checkpoint. */
typedef struct {
    int order;
    StepScalars scalars;
} CheckpointHeader;

const CheckpointHeader *checkpoint_header(const Checkpoint *checkpoint);
const char *checkpoint_path(const Checkpoint *checkpoint);

/* values: [mesh->count][width], this rank's elements in mesh order, as field_read gives them. */
DsemStatus checkpoint_write_elements(Checkpoint *checkpoint, const char *name, int64_t width,
                                     const double *values);
/* Small data, the same on all ranks; that of rank 0 is stored. */
DsemStatus checkpoint_write_doubles(Checkpoint *checkpoint, const char *name, int64_t count,
                                    const double *values);
DsemStatus checkpoint_write_integers(Checkpoint *checkpoint, const char *name, int64_t count,
                                     const int64_t *values);
DsemStatus checkpoint_write_text(Checkpoint *checkpoint, const char *name, const char *text);

/* The `width` or `count` that `name` was written with, or -1 if the checkpoint does not hold it. */
int64_t checkpoint_length(Checkpoint *checkpoint, const char *name);

/* Data that is absent or of another length is an error, so ask checkpoint_length first. */
DsemStatus checkpoint_read_elements(Checkpoint *checkpoint, const char *name, int64_t width, double *values);
DsemStatus checkpoint_read_doubles(Checkpoint *checkpoint, const char *name, int64_t count, double *values);
DsemStatus checkpoint_read_integers(Checkpoint *checkpoint, const char *name, int64_t count, int64_t *values);
/* Free the text. */
DsemStatus checkpoint_read_text(Checkpoint *checkpoint, const char *name, char **text);

/* The rest is for whoever owns the file. */

DsemStatus checkpoint_create(const char *path, const Case *settings, const Mesh *mesh,
                             const CheckpointHeader *header, Checkpoint **checkpoint);
/* Frees `checkpoint`. If `status` is DSEM_OK the file is synced, read back and only then given its name;
 * otherwise it is removed and `status` is returned. */
DsemStatus checkpoint_finish(Checkpoint *checkpoint, DsemStatus status);

/* Verifies every byte first. A damaged or unreadable file is DSEM_FAILURE; one of another mesh or of a later
 * format is DSEM_BAD_INPUT. */
DsemStatus checkpoint_open(const char *path, const Mesh *mesh, Checkpoint **checkpoint);
void checkpoint_close(Checkpoint *checkpoint);
