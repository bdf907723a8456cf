/* Runs a case on the GPU and on the CPU. */
#pragma once

#include "host/commands/verify/cases.h"
#include "host/device/device.h"

typedef struct {
    /* The largest, in the time or at any point, relative to the largest density, momentum or energy. */
    double difference;
    double tolerance;
} Comparison;

/* Collective. Runs the case on both back ends from the same field, and compares the final states. DSEM_OK
 * says only that both ran: they agree if the difference is within the tolerance. */
DsemStatus verify_case_compare(const VerifyCase *test, Transport transport, MPI_Comm comm,
                               Comparison *comparison);
