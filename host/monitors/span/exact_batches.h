/* Batches whose open one kernels add to, from any rank. Its sums are exact, so a sample needs no
 * communication, and neither the partition nor a restart changes a bit. Calls that return a status are
 * collective. */
#pragma once

#include "host/monitors/averages/batches.h"
#include "host/monitors/monitor.h"

typedef struct {
    Device *device;
    const char *name; /* of the module, in checkpoints */
    char *layout;     /* see batches_save */
    Batches batches;
    Totals totals;      /* on the device: what this rank has added since the last fetch */
    ExactSum *gathered; /* the rest of the open batch, the same on all ranks */
} ExactBatches;

/* An empty record of `width` sums, on the schedule of [statistics]. It borrows `name`, and takes over
 * `layout`, which it will free. Call exact_batches_destroy whatever the status. */
DsemStatus exact_batches_create(const MonitorContext *context, const char *name, char *layout, int width,
                                ExactBatches *record);
void exact_batches_destroy(ExactBatches *record);

/* Closes the open batch if it is full. Call it once a kernel has added a sample to totals.sums. */
DsemStatus exact_batches_after_sample(ExactBatches *record);

/* Brings what all ranks' kernels have added into the open batch on the host. Call it before
 * batches_estimate. */
DsemStatus exact_batches_fetch(ExactBatches *record);

/* Like batches_save and batches_restore, with the open batch's sums kept exact. */
DsemStatus exact_batches_save(ExactBatches *record, Checkpoint *checkpoint);
DsemStatus exact_batches_restore(ExactBatches *record, Checkpoint *checkpoint);
