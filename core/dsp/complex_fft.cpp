#include "core/dsp/complex_fft.h"

#include <fftw3.h>

#include "core/dsp/recent_cache.h"

namespace wavematch {
namespace {

// Enough for a note of a minute. Each length of note brings sizes of its own.
constexpr std::size_t kMostBytesOfPlans = 24 << 20;

}  // namespace

void FftBuffer::Free::operator()(void* memory) const {
  fftwf_free(memory);
}

Complex* allocateBins(Index count) {
  auto* memory = reinterpret_cast<Complex*>(fftwf_alloc_complex(count));
  if (memory == nullptr) {
    throw std::bad_alloc();
  }
  std::fill_n(memory, count, Complex{});
  return memory;
}

FftBuffer::FftBuffer(Index size) : values_(allocateBins(size)), size_(size) {}

ComplexFft::ComplexFft(Index size, Index batch) {
  // Never destroyed: a worker thread may still be transforming while the program exits.
  static auto* const plans = [] {
    fftwf_make_planner_thread_safe();
    return new RecentCache<std::pair<Index, Index>, std::shared_ptr<fftwf_plan_s>>(kMostBytesOfPlans);
  }();
  const auto plan = [&] {
    // Estimated plans do not depend on timing, so one input always gives one output. Nor do they touch the
    // arrays, which need only be aligned and apart.
    const FftBuffer in(1);
    const FftBuffer out(1);
    const auto length = static_cast<int>(size);
    const auto stride = static_cast<int>(batch);
    return std::shared_ptr<fftwf_plan_s>(
        fftwf_plan_many_dft(1, &length, stride, reinterpret_cast<fftwf_complex*>(in.values().data()), nullptr,
                            stride, 1, reinterpret_cast<fftwf_complex*>(out.values().data()), nullptr, stride,
                            1, FFTW_FORWARD, FFTW_ESTIMATE),
        fftwf_destroy_plan);
  };
  plan_ =
      *plans->valueFor(std::pair(size, batch), plan, [size](const auto&) { return size * sizeof(Complex); });
}

void ComplexFft::transform(Complex* in, Complex* out) const {
  fftwf_execute_dft(plan_.get(), reinterpret_cast<fftwf_complex*>(in), reinterpret_cast<fftwf_complex*>(out));
}

std::shared_ptr<const std::vector<Complex>> partingTwiddles(Index size) {
  static auto* const kept = new RecentCache<Index, std::vector<Complex>>(kMostBytesOfPlans);
  return kept->valueFor(
      size, [size] { return turningPhasors({0, -0.5}, -1.0 / size, size / 2 + 1); },
      [](const std::vector<Complex>& twiddles) { return twiddles.size() * sizeof(Complex); });
}

std::vector<Complex> turningPhasors(std::complex<double> first, Cycles turns, Index count) {
  // Products of a coarse and a fine turn, which need not wait for one another.
  constexpr Index kFineTurns = 128;
  std::array<std::complex<double>, kFineTurns> fine{};
  for (Index k = 0; k < std::min(count, kFineTurns); ++k) {
    fine.at(k) = std::polar(1.0, kTwoPi * turns * k);
  }
  std::vector<Complex> phasors(count);
  for (Index start = 0; start < count; start += kFineTurns) {
    const std::complex<double> coarse = first * std::polar(1.0, kTwoPi * turns * start);
    for (Index k = 0; k < std::min(count - start, kFineTurns); ++k) {
      phasors[start + k] = Complex(coarse * fine[k]);
    }
  }
  return phasors;
}

}  // namespace wavematch
