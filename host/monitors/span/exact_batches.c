#include "host/monitors/span/exact_batches.h"

#include "host/base/memory.h"
#include "host/device/totals.h"
#include "host/monitors/averages/keys.h"
#include "host/scheme/exact_reduce.h"

DsemStatus exact_batches_create(const MonitorContext *context, const char *name, char *layout, int width,
                                ExactBatches *record) {
    const StatisticsSettings *settings = statistics_settings(context->settings);
    *record = (ExactBatches){
        .device = solver_device(context->solver),
        .name = name,
        .batches = batches_create(width, settings->start, settings->every, solver_clock(context->solver)),
        .gathered = NEW(ExactSum, width)};
    record->layout = layout;
    return failure_agree(record->device->comm, totals_create(record->device, width, 0, &record->totals));
}

void exact_batches_destroy(ExactBatches *record) {
    batches_destroy(&record->batches);
    free(record->gathered);
    free(record->layout);
}

DsemStatus exact_batches_fetch(ExactBatches *record) {
    Device *device = record->device;
    const int width = record->batches.width;
    SCOPED ExactSum *added = NEW(ExactSum, width);
    TRY_ALL(device->comm, device_download(device, added, record->totals.sums, width * sizeof *added));
    TRY_ALL(device->comm, totals_clear(device, &record->totals));
    exact_reduce(device->comm, added, width);
    for (int i = 0; i < width; i++) {
        ExactSum *sum = &record->gathered[i];
        for (int limb = 0; limb < EXACT_LIMBS; limb++)
            sum->limbs[limb] += added[i].limbs[limb];
        sum->overflows += added[i].overflows;
        batches_open(&record->batches)[i] = exact_value(sum);
    }
    return DSEM_OK;
}

DsemStatus exact_batches_after_sample(ExactBatches *record) {
    if (!batches_open_is_full(&record->batches))
        return DSEM_OK;
    TRY(exact_batches_fetch(record));
    memset(record->gathered, 0, record->batches.width * sizeof(ExactSum));
    batches_close(&record->batches);
    return DSEM_OK;
}

static int64_t word_count(const ExactBatches *record) {
    return (int64_t)record->batches.width * EXACT_SUM_WORDS;
}

DsemStatus exact_batches_save(ExactBatches *record, Checkpoint *checkpoint) {
    TRY(exact_batches_fetch(record));
    TRY(batches_save(&record->batches, checkpoint, record->name, record->layout));
    if (record->batches.open_samples == 0)
        return DSEM_OK;
    SCOPED char *name = text_format("%s/open", record->name);
    return checkpoint_write_integers(checkpoint, name, word_count(record), (const int64_t *)record->gathered);
}

DsemStatus exact_batches_restore(ExactBatches *record, Checkpoint *checkpoint) {
    TRY(batches_restore(&record->batches, checkpoint, record->name, record->layout));
    if (record->batches.open_samples == 0)
        return DSEM_OK;
    SCOPED char *name = text_format("%s/open", record->name);
    return checkpoint_read_integers(checkpoint, name, word_count(record), (int64_t *)record->gathered);
}
