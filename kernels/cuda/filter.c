#include "kernels/cuda/filter.h"

#include <cufft.h>

#include "host/base/memory.h"
#include "kernels/cuda/launch.h"
#include "kernels/cuda/library.h"
#include "kernels/cuda/memory.h"
#include "kernels/cuda/ranges.h"
#include "kernels/cuda/stage.h"

/* clang-format off */
#define CUFFT_FUNCTIONS(X) X(cufftPlanMany) X(cufftSetStream) X(cufftDestroy) X(cufftExecD2Z) X(cufftExecZ2D) \
    X(cufftExecR2C) X(cufftExecC2R)
/* clang-format on */

static struct { CUFFT_FUNCTIONS(LIBRARY_POINTER) } cufft;

enum { FORWARD, INVERSE, PLANS };
enum {
    LARGEST_CHUNK = 32 << 20, /* bytes: about the second-level cache */
    CHUNKS_IN_WORK_SPACE = 8
};

struct FftFilter {
    int chunk; /* packs */
    int plan_count;
    cufftHandle plans[PLANS];
    /* Separate allocations, because cuFFT wants even the real array aligned like a complex one. */
    void *lines, *spectra;
};

static DsemStatus cufft_status(cufftResult result, const char *what) {
    if (result == CUFFT_SUCCESS)
        return DSEM_OK;
    return FAIL(DSEM_FAILURE, "cuFFT failed in %s with code %d. filter.engine = matrix does without cuFFT.",
                what, (int)result);
}

/* cuFFT promises the same bits only for the same plan, so a restart that finds a little more or less free
 * memory should still choose the same batch. */
static size_t chunk_limit(const Backend *backend) {
    size_t bytes = LARGEST_CHUNK;
    while (bytes > backend->work_space_limit / CHUNKS_IN_WORK_SPACE)
        bytes /= 2;
    return bytes;
}

static DsemStatus fft_create(Backend *backend) {
    static const char *const names[] = {CUFFT_FUNCTIONS(LIBRARY_NAME) NULL};
    TRY(library_load("libcufft.so." LIBRARY_TEXT(CUFFT_VER_MAJOR), names, &cufft));
    int n = backend->domain->n;
    const int lines = VARIABLES * n * n;
    const size_t line_bytes = backend->scalar_size * lines * n;
    const size_t spectrum_bytes = 2 * backend->scalar_size * lines * (n / 2 + 1);
    FftFilter *fft = backend->fft_filter = NEW(FftFilter, 1);
    fft->chunk =
        cuda_chunk_length(backend->domain->pack_count, line_bytes + spectrum_bytes, chunk_limit(backend));
    TRY(cuda_allocate(backend, fft->chunk * line_bytes, &fft->lines));
    TRY(cuda_allocate(backend, fft->chunk * spectrum_bytes, &fft->spectra));
    const cufftType types[2][PLANS] = {{CUFFT_D2Z, CUFFT_Z2D}, {CUFFT_R2C, CUFFT_C2R}};
    for (int way = 0; way < PLANS; way++) {
        TRY(cufft_status(cufft.cufftPlanMany(&fft->plans[way], 1, &n, NULL, 1, 0, NULL, 1, 0,
                                             types[backend->is_single][way], fft->chunk * lines),
                         "cufftPlanMany"));
        fft->plan_count++;
        TRY(cufft_status(cufft.cufftSetStream(fft->plans[way], backend->stream), "cufftSetStream"));
    }
    return DSEM_OK;
}

void cuda_filter_close(Backend *backend) {
    FftFilter *fft = backend->fft_filter;
    if (!fft)
        return;
    cuda_release(backend, fft->lines);
    cuda_release(backend, fft->spectra);
    for (int way = 0; way < fft->plan_count; way++)
        (void)cufft.cufftDestroy(fft->plans[way]);
    free(fft);
}

/* Turned by exp(-i pi k/(2n)), Fourier mode k has Chebyshev mode k as its real part and mode n - k as its
 * imaginary part. Turning, scaling, turning back and cuFFT's missing 1/n make one matrix. */
static FilterModesArgs mode_gains(int n, const double *factors, void *spectra) {
    FilterModesArgs args = {.spectra = spectra};
    for (int k = 0; k <= n / 2; k++) {
        const double cosine = cos(M_PI * k / (2 * n));
        const double sine = sin(M_PI * k / (2 * n));
        const double low = factors[k] / n;
        /* cuFFT's inverse is undefined unless the first mode, and the last of an even n, are exactly real. */
        if (2 * k % n == 0) {
            args.gains[k].real_part = low;
            continue;
        }
        const double high = factors[n - k] / n;
        args.gains[k].real_part = low - (low - high) * sine * sine;
        args.gains[k].mixed = (low - high) * cosine * sine;
        args.gains[k].imaginary_part = high + (low - high) * sine * sine;
    }
    return args;
}

/* The plans transform a whole chunk, so a short last one drags along some spent lines. */
static DsemStatus filter_lines(Backend *backend, const FilterModesArgs *gains) {
    const FftFilter *fft = backend->fft_filter;
    const int n = backend->domain->n;
    TRY(cufft_status(backend->is_single ? cufft.cufftExecR2C(fft->plans[FORWARD], fft->lines, fft->spectra)
                                        : cufft.cufftExecD2Z(fft->plans[FORWARD], fft->lines, fft->spectra),
                     "the forward transform"));
    TRY(cuda_launch_threads(backend, &cuda_listed_kernels[backend->is_single].filter_modes, gains,
                            (int64_t)fft->chunk * VARIABLES * n * n * (n / 2 + 1)));
    return cufft_status(backend->is_single
                            ? cufft.cufftExecC2R(fft->plans[INVERSE], fft->spectra, fft->lines)
                            : cufft.cufftExecZ2D(fft->plans[INVERSE], fft->spectra, fft->lines),
                        "the inverse transform");
}

static DsemStatus filter_chunk(Backend *backend, const FilterArgs *args, int first, int end) {
    const Kernel *kernel = &cuda_listed_kernels[backend->is_single].filter_turn;
    const int n = backend->domain->n;
    const int scratch = VARIABLES * n * n * n;
    const FilterModesArgs gains = mode_gains(n, args->factors, backend->fft_filter->spectra);
    FilterTurnArgs turn = {*args, backend->fft_filter->lines, first, NO_DIRECTION, NO_DIRECTION};
    for (int d = 0; d < 3; d++) {
        if (!(args->directions >> d & 1))
            continue;
        turn.after = d;
        TRY(cuda_launch_teams(backend, kernel, &turn, first, end, scratch));
        TRY(filter_lines(backend, &gains));
        turn.before = d;
    }
    turn.after = NO_DIRECTION;
    return cuda_launch_teams(backend, kernel, &turn, first, end, scratch);
}

static DsemStatus filter_packs(Backend *backend, const FilterArgs *args) {
    RANGE("filter");
    const int packs = backend->domain->pack_count;
    if (!args->use_fft)
        return cuda_launch_teams(backend, &backend->passes->filter, args, 0, packs,
                                 VARIABLES * backend->domain->stride);
    if (!backend->fft_filter)
        TRY(fft_create(backend));
    const int chunk = backend->fft_filter->chunk;
    for (int first = 0; first < packs; first += chunk)
        TRY(filter_chunk(backend, args, first, packs - first < chunk ? packs : first + chunk));
    return DSEM_OK;
}

DsemStatus cuda_filter(Backend *backend, const FilterArgs *args) {
    TRY(filter_packs(backend, args));
    return cuda_sense_subcells(backend, 0, backend->domain->pack_count);
}
