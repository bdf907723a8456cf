/* Time integrals, kept in consecutive batches so that their means get standard errors.
 *
 * Batches start one sample long. When there are BATCHES of them, neighbours merge, so what is kept depends
 * neither on when the run will end nor on its restarts. */
#pragma once

#include "host/io/checkpoint.h"

enum { BATCHES = 64, BATCHES_FOR_ERRORS = 8 };

typedef struct {
    int width;
    int64_t every; /* steps between samples */
    double start;  /* as the case asks */

    int closed;           /* batches; the open one follows them */
    int64_t length;       /* samples in a closed batch */
    int64_t open_samples; /* and in the open one */
    double last_sample;   /* its time, or that of the beginning */
    double begins[BATCHES];
    double *sums; /* [BATCHES][width] */
} Batches;

/* An empty record of `width` sums, sampled every `every` steps. It begins at the time `start`, or now if that
 * is past. Release it with batches_destroy. */
Batches batches_create(int width, double start, int64_t every, const Clock *clock);
void batches_destroy(Batches *batches);

/* The `width` sums of the open batch, for the caller to add weighted samples to. */
double *batches_open(const Batches *batches);

/* The samples in the whole record, and the time from its beginning to the last of them. */
int64_t batches_samples(const Batches *batches);
double batches_duration(const Batches *batches);

/* The time of the last step that lies within the record, for what is integrated at every step. */
double batches_step_weight(const Batches *batches, const Clock *clock);

/* If a sample is due, counts it and returns its weight, which is the time since the last one; otherwise 0. */
double batches_take_sample(Batches *batches, const Clock *clock);

/* After adding a sample, close the open batch if it is full. That begins the next one. */
bool batches_open_is_full(const Batches *batches);
void batches_close(Batches *batches);

/* Adds the sums of the whole record to sums[width]. */
void batches_add_all(const Batches *batches, double *sums);

/* Turns sums over any stretch of time into the figures to report. */
typedef void (*Derivation)(const void *context, const double *sums, double *figures);

/* Fills figures[figure_count] from the whole record, with pending[width] added to it unless that is NULL.
 * Fills `errors` with their standard errors, which are NaN for a record of fewer than BATCHES_FOR_ERRORS
 * samples. */
void batches_estimate(const Batches *batches, const double *pending, Derivation derive, const void *context,
                      int figure_count, double *figures, double *errors);

/* Collective. Stores the record of rank 0 under the module's `name`. `layout` says in words all that gives
 * the sums their meaning, such as the order, so that a restart can tell whether they still apply. */
DsemStatus batches_save(const Batches *batches, Checkpoint *checkpoint, const char *name, const char *layout);

/* Collective. Leaves the record empty if the checkpoint has none, or one of another layout or a changed case,
 * and drops the batches from before a `start` that has been put later. Tells the user what is lost. */
DsemStatus batches_restore(Batches *batches, Checkpoint *checkpoint, const char *name, const char *layout);
