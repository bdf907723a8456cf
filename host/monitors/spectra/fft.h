/* The discrete Fourier transform of one line, of any length. */
#pragma once

#ifdef __cplusplus
extern "C" {
#endif

typedef struct Fft Fft;

/* A plan for lines of `length` values. Release it with fft_destroy. */
Fft *fft_create(int length);
void fft_destroy(Fft *fft);

/* modes[k] = sum over j of values[j] exp(-2 pi i j k/length). Both are arrays of complex doubles, and must
 * not overlap. */
void fft_forward(const Fft *fft, const void *values, void *modes);

#ifdef __cplusplus
}
#endif
