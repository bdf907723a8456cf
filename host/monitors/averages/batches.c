#include "host/monitors/averages/batches.h"

#include <math.h>
#include <string.h>

#include "host/base/log.h"
#include "host/base/memory.h"

Batches batches_create(int width, double start, int64_t every, const Clock *clock) {
    const double begin = fmax(start, clock->time);
    return (Batches){.width = width,
                     .every = every,
                     .start = start,
                     .length = 1,
                     .last_sample = begin,
                     .begins = {begin},
                     .sums = NEW(double, (size_t)BATCHES *width)};
}

void batches_destroy(Batches *batches) {
    free(batches->sums);
    batches->sums = NULL;
}

static double *sums_of(const Batches *batches, int batch) {
    return batches->sums + (size_t)batch * batches->width;
}

static void clear_from(const Batches *batches, int batch) {
    memset(sums_of(batches, batch), 0, sizeof(double) * (BATCHES - batch) * batches->width);
}

double *batches_open(const Batches *batches) {
    return sums_of(batches, batches->closed);
}

int64_t batches_samples(const Batches *batches) {
    return batches->closed * batches->length + batches->open_samples;
}

double batches_duration(const Batches *batches) {
    return batches->last_sample - batches->begins[0];
}

double batches_step_weight(const Batches *batches, const Clock *clock) {
    return fmax(0, fmin(clock->last_dt, clock->time - batches->begins[0]));
}

double batches_take_sample(Batches *batches, const Clock *clock) {
    const double weight = clock->time - batches->last_sample;
    if (clock->step % batches->every != 0 || !(weight > 0))
        return 0;
    batches->last_sample = clock->time;
    batches->open_samples++;
    return weight;
}

bool batches_open_is_full(const Batches *batches) {
    return batches->open_samples >= batches->length;
}

static void merge_neighbours(Batches *batches) {
    for (int batch = 0; batch < BATCHES; batch += 2) {
        batches->begins[batch / 2] = batches->begins[batch];
        for (int i = 0; i < batches->width; i++)
            sums_of(batches, batch / 2)[i] = sums_of(batches, batch)[i] + sums_of(batches, batch + 1)[i];
    }
    batches->closed = BATCHES / 2;
    batches->length *= 2;
    clear_from(batches, batches->closed);
}

void batches_close(Batches *batches) {
    if (++batches->closed == BATCHES)
        merge_neighbours(batches);
    batches->open_samples = 0;
    batches->begins[batches->closed] = batches->last_sample;
}

static void add_batches(const Batches *batches, int first, int count, double sign, double *sums) {
    for (int batch = first; batch < first + count; batch++)
        for (int i = 0; i < batches->width; i++)
            sums[i] += sign * sums_of(batches, batch)[i];
}

void batches_add_all(const Batches *batches, double *sums) {
    add_batches(batches, 0, batches->closed + 1, 1, sums);
}

/* The errors come from Kuensch's moving-block jackknife: each window of an eighth of the record is left out
 * in turn. For a plain mean that equals overlapping batch means, and it serves any function of means. */
void batches_estimate(const Batches *batches, const double *pending, Derivation derive, const void *context,
                      int figure_count, double *figures, double *errors) {
    const size_t bytes = sizeof(double) * batches->width;
    SCOPED double *total = NEW(double, batches->width);
    if (pending)
        memcpy(total, pending, bytes);
    batches_add_all(batches, total);
    derive(context, total, figures);

    const bool has_errors = batches->closed >= BATCHES_FOR_ERRORS;
    const int window = (batches->closed + BATCHES_FOR_ERRORS / 2) / BATCHES_FOR_ERRORS;
    const int windows = has_errors ? batches->closed - window + 1 : 0;
    SCOPED double *rest = NEW(double, batches->width);
    SCOPED double *without = NEW(double, figure_count);
    SCOPED double *variances = NEW(double, figure_count);
    for (int first = 0; first < windows; first++) {
        memcpy(rest, total, bytes);
        add_batches(batches, first, window, -1, rest);
        derive(context, rest, without);
        const double left_out = batches->begins[first + window] - batches->begins[first];
        const double factor = (batches_duration(batches) - left_out) / left_out / windows;
        for (int i = 0; i < figure_count; i++)
            variances[i] += factor * (without[i] - figures[i]) * (without[i] - figures[i]);
    }
    for (int i = 0; i < figure_count; i++)
        errors[i] = has_errors ? sqrt(variances[i]) : (double)NAN;
}

enum { SAVED_CLOSED, SAVED_LENGTH, SAVED_OPEN_SAMPLES, SAVED_LAST_SAMPLE, SAVED_BEGINS };

static int64_t saved_length(const Batches *batches, int closed) {
    return SAVED_BEGINS + BATCHES + (int64_t)(closed + 1) * batches->width;
}

DsemStatus batches_save(const Batches *batches, Checkpoint *checkpoint, const char *name,
                        const char *layout) {
    const int64_t length = saved_length(batches, batches->closed);
    SCOPED double *saved = NEW(double, length);
    saved[SAVED_CLOSED] = batches->closed;
    saved[SAVED_LENGTH] = (double)batches->length;
    saved[SAVED_OPEN_SAMPLES] = (double)batches->open_samples;
    saved[SAVED_LAST_SAMPLE] = batches->last_sample;
    memcpy(saved + SAVED_BEGINS, batches->begins, sizeof batches->begins);
    memcpy(saved + SAVED_BEGINS + BATCHES, batches->sums, sizeof(double) * (length - SAVED_BEGINS - BATCHES));

    SCOPED char *layout_name = text_format("%s/layout", name);
    SCOPED char *batches_name = text_format("%s/batches", name);
    TRY(checkpoint_write_text(checkpoint, layout_name, layout));
    return checkpoint_write_doubles(checkpoint, batches_name, length, saved);
}

/* Takes over the saved batches from `first` on. */
static void adopt(Batches *batches, const double *saved, int first) {
    batches->closed = (int)saved[SAVED_CLOSED] - first;
    batches->length = (int64_t)saved[SAVED_LENGTH];
    batches->open_samples = (int64_t)saved[SAVED_OPEN_SAMPLES];
    batches->last_sample = saved[SAVED_LAST_SAMPLE];
    memcpy(batches->begins, saved + SAVED_BEGINS + first, sizeof(double) * (BATCHES - first));
    memcpy(batches->sums, saved + SAVED_BEGINS + BATCHES + (size_t)first * batches->width,
           sizeof(double) * (batches->closed + 1) * batches->width);
}

DsemStatus batches_restore(Batches *batches, Checkpoint *checkpoint, const char *name, const char *layout) {
    SCOPED char *layout_name = text_format("%s/layout", name);
    SCOPED char *batches_name = text_format("%s/batches", name);
    const int64_t length = checkpoint_length(checkpoint, batches_name);
    if (length < saved_length(batches, -1))
        return DSEM_OK;
    SCOPED char *old_layout = NULL;
    SCOPED double *saved = NEW(double, length);
    TRY(checkpoint_read_text(checkpoint, layout_name, &old_layout));
    TRY(checkpoint_read_doubles(checkpoint, batches_name, length, saved));
    const double *begins = saved + SAVED_BEGINS;
    if (!(begins[0] < checkpoint_header(checkpoint)->scalars.clock.time))
        return DSEM_OK;

    if (checkpoint_header(checkpoint)->change != CHANGED_NOTHING) {
        log_line("%s: the averages since t = %g were of the case before it changed, so they begin again at t "
                 "= %g.",
                 name, begins[0], batches->begins[0]);
        return DSEM_OK;
    }
    if (strcmp(old_layout, layout) != 0) {
        log_line("%s: the averages since t = %g were of %s and are now of %s, so they begin again at t = %g.",
                 name, begins[0], old_layout, layout, batches->begins[0]);
        return DSEM_OK;
    }
    const double closed = saved[SAVED_CLOSED];
    if (!(closed >= 0 && closed < BATCHES) || length != saved_length(batches, (int)closed))
        return FAIL(DSEM_FAILURE, "%s: %s has the wrong length. Restart from another checkpoint.",
                    checkpoint_path(checkpoint), batches_name);
    int first = 0;
    while (first <= closed && begins[first] < batches->start)
        first++;
    if (first <= closed)
        adopt(batches, saved, first);
    if (first > 0)
        log_line("%s: statistics.start is later than it was, so the averages begin at t = %g, not t = %g.",
                 name, batches->begins[0], begins[0]);
    return DSEM_OK;
}
