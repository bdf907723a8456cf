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

/* Takes over `layout`. Destroy them even if this fails. */
DsemStatus exact_batches_create(const MonitorContext *context, const char *name, char *layout, int width,
                                ExactBatches *record);
void exact_batches_destroy(ExactBatches *record);

/* Call once a sample has been added to totals.sums. */
DsemStatus exact_batches_after_sample(ExactBatches *record);

/* Call before batches_estimate. */
DsemStatus exact_batches_fetch(ExactBatches *record);

DsemStatus exact_batches_save(ExactBatches *record, Checkpoint *checkpoint);
DsemStatus exact_batches_restore(ExactBatches *record, Checkpoint *checkpoint);
