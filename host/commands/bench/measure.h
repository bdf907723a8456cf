/* Times the Taylor-Green vortex in one configuration. */
#pragma once

#include "host/device/device.h"

typedef enum { BENCH_BOX, BENCH_AFFINE, BENCH_CURVED } BenchMesh;

typedef struct {
    BackendRequest backend;
    int order;
    int elements[3];
    Precision precision;
    BenchMesh mesh;
    double seconds; /* to spend on whole steps */
    int override_count;
    const char *const *overrides;
} BenchSetup;

/* Times are medians, as wall time x ranks/(points x stages), in ns. */
typedef struct {
    const char *backend;
    char device[BACKEND_TEXT];
    int ranks;
    /* As they were run, since an override may differ from the setup. `box` is zero for any other mesh. */
    int order, mesh, box[3];
    Precision precision;
    GlobalIndex elements, points;
    int steps;
    double step, mean_step, best_step;
    double volume_pass, update_pass; /* each alone over the whole mesh, with no exchange */
    double bytes_per_point;          /* of device memory */
    double flops, traffic;           /* a point and stage, counted from the algorithm */
    double peak_flops, bandwidth;    /* of one rank, per ns, measured with all ranks at work */
} BenchResult;

/* Collective. Builds the case that `setup` describes, times its steps, its two passes and the machine's peak
 * rates, and fills `result`. */
DsemStatus bench_measure(const BenchSetup *setup, MPI_Comm comm, BenchResult *result);
