#include "core/dsp/batch_fft.h"

#include <fftw3.h>

#include <map>
#include <mutex>

#include "core/dsp/wide.h"

// As in `RealFft`, the samples are transformed as half as many complex ones.
namespace wavematch {

struct BatchFft::Plan {
  fftwf_plan transform = nullptr;
  std::vector<Complex> twiddles;  ///< exp(−2πi·k/size) / 2i, for k up to half the size.
};

namespace {

constexpr Index kBatch = BatchFft::kFrames;

Complex* allocateBatch(Index bins) {
  auto* memory = reinterpret_cast<Complex*>(fftwf_alloc_complex(bins * kBatch));
  if (memory == nullptr) {
    throw std::bad_alloc();
  }
  std::fill_n(memory, bins * kBatch, Complex{});
  return memory;
}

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

void BatchFft::Free::operator()(void* memory) const {
  fftwf_free(memory);
}

BatchFft::BatchFft(Index size)
    : half_(size / 2),
      pairs_(allocateBatch(half_)),
      spectra_(allocateBatch(half_ + 1)),
      powers_((half_ + 1) * kBatch) {
  static std::mutex mutex;
  // Never destroyed: a worker thread may still be transforming while the program exits.
  static auto* const plans = [] {
    fftwf_make_planner_thread_safe();
    return new std::map<Index, Plan>;
  }();
  const std::scoped_lock lock(mutex);
  Plan& plan = (*plans)[size];
  if (plan.transform == nullptr) {
    for (Index k = 0; k <= half_; ++k) {
      plan.twiddles.emplace_back(std::polar(0.5, -kPi / 2 - kTwoPi * k / size));
    }
    const auto length = static_cast<int>(half_);
    plan.transform = fftwf_plan_many_dft(1, &length, kBatch, reinterpret_cast<fftwf_complex*>(pairs_.get()),
                                         nullptr, kBatch, 1, reinterpret_cast<fftwf_complex*>(spectra_.get()),
                                         nullptr, kBatch, 1, FFTW_FORWARD, FFTW_ESTIMATE);
  }
  plan_ = &plan;
}

void BatchFft::load(Index frame, std::span<const float> samples, std::span<const float> window) {
  Complex* const out = pairs_.get() + frame;
  for (Index i = 0; i < half_; ++i) {
    out[i * kBatch] = {samples[2 * i] * window[2 * i], samples[2 * i + 1] * window[2 * i + 1]};
  }
}

void BatchFft::transform() {
  Complex* const spectra = spectra_.get();
  fftwf_execute_dft(plan_->transform, reinterpret_cast<fftwf_complex*>(pairs_.get()),
                    reinterpret_cast<fftwf_complex*>(spectra));
  std::copy_n(spectra, kBatch, spectra + half_ * kBatch);
  partAndSquare(spectra, plan_->twiddles.data(), half_, powers_.data());
}

void BatchFft::powers(Index frame, std::span<float> out) const {
  for (Index k = 0; k < std::ssize(out); ++k) {
    out[k] = powers_[k * kBatch + frame];
  }
}

}  // namespace wavematch
