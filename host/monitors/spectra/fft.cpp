/* Debian builds KISS FFT's C library in single precision only, so this uses its C++ template. */
#include "host/monitors/spectra/fft.h"

#include <kissfft.hh>

struct Fft {
    kissfft<double> plan;
};

Fft *fft_create(int length) {
    return new Fft{kissfft<double>(static_cast<size_t>(length), false)};
}

void fft_destroy(Fft *fft) {
    delete fft;
}

void fft_forward(const Fft *fft, const void *values, void *modes) {
    using Complex = std::complex<double>;
    fft->plan.transform(static_cast<const Complex *>(values), static_cast<Complex *>(modes));
}
