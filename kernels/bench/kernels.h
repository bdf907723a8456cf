/* A memory stream and a chain of multiply-adds, for the machine's peaks. */
#pragma once

#include "kernels/bench/arguments.h"
#include "kernels/scheme/element.h"

KERNEL_FUNCTION void kernel_stream(const Element *element, const StreamArgs *args, real *scratch) {
    (void)scratch;
    enum { STREAMS = 4 }; /* several loads in flight for each thread */
    real *values = element_field(element, &args->field);
    const int length = args->field.variables * args->field.stride / STREAMS;
    const scalar factor = SCALAR(args->factor);
    FOR_EACH (i, length) {
        real loaded[STREAMS];
        UNROLLED (stream, STREAMS)
            loaded[stream] = values[stream * length + i];
        UNROLLED (stream, STREAMS)
            values[stream * length + i] = factor * loaded[stream];
    }
}

KERNEL_FUNCTION void kernel_peak(const Element *element, const PeakArgs *args, real *scratch) {
    (void)scratch;
    real *values = element_field(element, &args->field);
    const real factor = splat(args->factor);
    FOR_EACH (point, args->field.points) {
        real chains[PEAK_CHAINS];
        UNROLLED (chain, PEAK_CHAINS)
            chains[chain] = values[point] + SCALAR(chain);
        for (int round = 0; round < args->rounds; round++)
            UNROLLED (chain, PEAK_CHAINS)
                chains[chain] = real_fma(chains[chain], factor, factor);
        real sum = splat(0);
        UNROLLED (chain, PEAK_CHAINS)
            sum += chains[chain];
        values[point] = sum;
    }
}
