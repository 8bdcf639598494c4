#include "core/dsp/batch_fft.h"

#include "core/dsp/wide.h"

// As in `RealFft`, the samples are transformed as half as many complex ones.
namespace wavematch {
namespace {

constexpr Index kBatch = BatchFft::kFrames;

WAVEMATCH_WIDE void partAndSquare(const Complex* spectra, const Complex* twiddles, Index half,
                                  float* powers) {
  for (Index k = 0; k <= half; ++k) {
    const auto* a = reinterpret_cast<const float*>(spectra + k * kBatch);
    const auto* b = reinterpret_cast<const float*>(spectra + (half - k) * kBatch);
    const Complex twiddle = twiddles[k];
#pragma omp simd
    for (Index i = 0; i < kBatch; ++i) {
      const float gapReal = a[2 * i] - b[2 * i];
      const float gapImag = a[2 * i + 1] + b[2 * i + 1];
      const float real = 0.5F * (a[2 * i] + b[2 * i]) + twiddle.real() * gapReal - twiddle.imag() * gapImag;
      const float imag =
          0.5F * (a[2 * i + 1] - b[2 * i + 1]) + twiddle.real() * gapImag + twiddle.imag() * gapReal;
      powers[k * kBatch + i] = real * real + imag * imag;
    }
  }
}

}  // namespace

BatchFft::BatchFft(Index size)
    : half_(size / 2),
      pairs_(half_ * kBatch),
      spectra_((half_ + 1) * kBatch),
      powers_((half_ + 1) * kBatch),
      fft_(half_, kBatch),
      twiddles_(partingTwiddles(size)) {}

void BatchFft::load(Index frame, std::span<const float> samples, std::span<const float> window) {
  Complex* const out = pairs_.values().data() + frame;
  for (Index i = 0; i < half_; ++i) {
    out[i * kBatch] = {samples[2 * i] * window[2 * i], samples[2 * i + 1] * window[2 * i + 1]};
  }
}

void BatchFft::transform() {
  Complex* const spectra = spectra_.values().data();
  fft_.transform(pairs_.values().data(), spectra);
  std::copy_n(spectra, kBatch, spectra + half_ * kBatch);
  vectorised<partAndSquare>(spectra, twiddles_->data(), half_, powers_.data());
}

void BatchFft::powers(Index frame, std::span<float> out) const {
  for (Index k = 0; k < std::ssize(out); ++k) {
    out[k] = powers_[k * kBatch + frame];
  }
}

}  // namespace wavematch
