#include "core/dsp/complex_fft.h"

#include <fftw3.h>

#include <map>
#include <mutex>

namespace wavematch {

void FftBuffer::Free::operator()(void* memory) const {
  fftwf_free(memory);
}

FftBuffer::FftBuffer(Index size)
    : values_(reinterpret_cast<Complex*>(fftwf_alloc_complex(size))), size_(size) {
  if (!values_) {
    throw std::bad_alloc();
  }
  std::ranges::fill(values(), Complex{});
}

ComplexFft::ComplexFft(Index size) {
  static std::mutex mutex;
  // Never destroyed: a worker thread may still be transforming while the program exits.
  static auto* const plans = [] {
    fftwf_make_planner_thread_safe();
    return new std::map<Index, fftwf_plan>;
  }();
  const std::scoped_lock lock(mutex);
  fftwf_plan& plan = (*plans)[size];
  if (plan == nullptr) {
    // Estimated plans do not depend on timing, so one input always gives one output. Nor do they touch the
    // arrays, which need only be aligned and apart.
    const FftBuffer in(1);
    const FftBuffer out(1);
    plan =
        fftwf_plan_dft_1d(static_cast<int>(size), reinterpret_cast<fftwf_complex*>(in.values().data()),
                          reinterpret_cast<fftwf_complex*>(out.values().data()), FFTW_FORWARD, FFTW_ESTIMATE);
  }
  plan_ = plan;
}

void ComplexFft::transform(Complex* in, Complex* out) const {
  fftwf_execute_dft(plan_, reinterpret_cast<fftwf_complex*>(in), reinterpret_cast<fftwf_complex*>(out));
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
