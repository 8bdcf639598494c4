#include "core/dsp/fft.h"

#include <fftw3.h>

#include <bit>
#include <cstring>
#include <vector>

#include "core/dsp/complex_fft.h"
#include "core/dsp/wide.h"

// FFTW takes some 2 ms to plan a real transform, which is a tenth of a whole match, but 0.05 ms for a
// complex one. So an even number of samples is transformed as half as many complex ones, and the two
// interleaved spectra are parted here.
namespace wavematch {

struct RealFft::Plan {
  ComplexFft fft;
  std::shared_ptr<const std::vector<Complex>> twiddles;
};

namespace {

Index complexLength(Index size) {
  return size % 2 == 0 ? size / 2 : size;
}

/// out[k] = (a + b)/2 + twiddle · (a − b), with a = in[k] and b the conjugate of in[half − k]. A `sign`
/// of −1 conjugates the input first.
WAVEMATCH_WIDE void mixMirrored(const Complex* in, const Complex* twiddles, Index half, float sign,
                                Complex* out) {
  // The compiler vectorises the two loops, but not one that reads both ways.
  const auto* pairs = reinterpret_cast<const char*>(in);
  for (Index k = 0; k < half; ++k) {
    std::memcpy(reinterpret_cast<char*>(out) + k * sizeof(Complex), pairs + (half - k) * sizeof(Complex),
                sizeof(Complex));
  }
  const auto* z = reinterpret_cast<const float*>(in);
  const auto* w = reinterpret_cast<const float*>(twiddles);
  auto* result = reinterpret_cast<float*>(out);
#pragma omp simd
  for (Index k = 0; k < half; ++k) {
    const float sumReal = z[2 * k] + result[2 * k];
    const float sumImag = sign * (z[2 * k + 1] - result[2 * k + 1]);
    const float gapReal = z[2 * k] - result[2 * k];
    const float gapImag = sign * (z[2 * k + 1] + result[2 * k + 1]);
    result[2 * k] = 0.5F * sumReal + w[2 * k] * gapReal - w[2 * k + 1] * gapImag;
    result[2 * k + 1] = 0.5F * sumImag + w[2 * k] * gapImag + w[2 * k + 1] * gapReal;
  }
}

WAVEMATCH_WIDE void squareMagnitudes(const Complex* bins, std::span<float> out) {
  const auto* parts = reinterpret_cast<const float*>(bins);
  for (Index k = 0; k < std::ssize(out); ++k) {
    out[k] = parts[2 * k] * parts[2 * k] + parts[2 * k + 1] * parts[2 * k + 1];
  }
}

}  // namespace

void RealFft::Free::operator()(void* memory) const {
  fftwf_free(memory);
}

RealFft::RealFft(Index size)
    : size_(size),
      samples_(allocateBins(complexLength(size))),
      bins_(allocateBins(size / 2 + 1)),
      work_(allocateBins(complexLength(size) + 1)),
      plan_(std::make_shared<const Plan>(Plan{ComplexFft(complexLength(size)), partingTwiddles(size)})) {}

void RealFft::forward() {
  const Index half = size_ / 2;
  Complex* work = work_.get();
  if (size_ % 2 == 1) {
    const std::unique_ptr<Complex, Free> wide(allocateBins(size_));
    std::ranges::copy(samples(), wide.get());
    plan_->fft.transform(wide.get(), work);
    std::copy_n(work, half + 1, bins_.get());
    return;
  }
  plan_->fft.transform(samples_.get(), work);
  work[half] = work[0];
  vectorised<mixMirrored>(work, plan_->twiddles->data(), half, 1, bins_.get());
  bins()[half] = work[0].real() - work[0].imag();
}

void RealFft::powers(std::span<float> out) const {
  vectorised<squareMagnitudes>(bins_.get(), out);
}

// The inverse is the conjugate of the forward transform of the conjugate.
void RealFft::inverse() {
  const Index half = size_ / 2;
  Complex* work = work_.get();
  bins().front().imag(0);
  if (size_ % 2 == 1) {
    const std::unique_ptr<Complex, Free> wide(allocateBins(size_));
    for (Index k = 0; k < size_; ++k) {
      wide.get()[k] = k <= half ? std::conj(bins()[k]) : bins()[size_ - k];
    }
    plan_->fft.transform(wide.get(), work);
    std::transform(work, work + size_, samples().begin(), [](Complex value) { return value.real(); });
    return;
  }
  bins().back().imag(0);
  vectorised<mixMirrored>(bins_.get(), plan_->twiddles->data(), half, -1, work);
  plan_->fft.transform(work, samples_.get());
  std::transform(samples_.get(), samples_.get() + half, samples_.get(),
                 [](Complex pair) { return 2.0F * std::conj(pair); });
}

Index powerOfTwoAtLeast(double size) {
  return static_cast<Index>(std::bit_ceil(static_cast<std::size_t>(std::max(1.0, std::ceil(size)))));
}

}  // namespace wavematch
