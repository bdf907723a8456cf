/* Runs a case on the GPU and on the CPU. */
#pragma once

#include "host/commands/verify/cases.h"
#include "host/device/device.h"

typedef struct {
    /* The largest, in the time or at any point, relative to the largest density, momentum or energy. */
    double difference;
    double tolerance;
} Comparison;

/* Collective; the same status and result on all ranks. */
DsemStatus verify_case_compare(const VerifyCase *test, Transport transport, MPI_Comm comm,
                               Comparison *comparison);
