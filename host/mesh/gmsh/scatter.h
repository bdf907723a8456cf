/* Rank 0 reads a file from end to end and sends its records to the ranks in turn in small batches, so that it
 * never holds more than its share. */
#pragma once

#include "host/base/parallel.h"
#include "host/base/records.h"

enum { SCATTER_MAX_LISTS = 4 };

typedef struct {
    MPI_Comm comm;
    Records *lists; /* what this rank was sent, a list for each kind of record; the caller owns them */
    Records batches[SCATTER_MAX_LISTS];
    int last_ranks[SCATTER_MAX_LISTS];
} Scatter;

/* On rank 0 only. Copies `count` records for lists[list] of whichever rank is next. They stay together. */
void scatter_send(Scatter *scatter, int list, const void *records, size_t count);

/* Collective. Rank 0 sends what is left. The other ranks call it at once, and receive until rank 0 calls it
 * too. */
void scatter_finish(Scatter *scatter);
