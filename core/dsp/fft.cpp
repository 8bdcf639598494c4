#include "core/dsp/fft.h"

#include <fftw3.h>

#include <bit>
#include <map>
#include <mutex>

namespace wavematch {
namespace {

enum class Direction : bool { Forward, Inverse };

// Estimated plans do not depend on timing, so one input always gives one output.
fftwf_plan sharedPlan(Index size, Direction direction, float* samples, fftwf_complex* bins) {
  static std::mutex mutex;
  // Never destroyed: a worker thread may still be transforming while the program exits.
  static auto* const plans = [] {
    fftwf_make_planner_thread_safe();
    return new std::map<std::pair<Index, Direction>, fftwf_plan>;
  }();
  const std::scoped_lock lock(mutex);
  fftwf_plan& plan = (*plans)[{size, direction}];
  if (plan == nullptr) {
    const int length = static_cast<int>(size);
    plan = direction == Direction::Forward ? fftwf_plan_dft_r2c_1d(length, samples, bins, FFTW_ESTIMATE)
                                           : fftwf_plan_dft_c2r_1d(length, bins, samples, FFTW_ESTIMATE);
  }
  return plan;
}

}  // namespace

void RealFft::Free::operator()(void* memory) const {
  fftwf_free(memory);
}

RealFft::RealFft(Index size)
    : size_(size),
      samples_(fftwf_alloc_real(size)),
      bins_(reinterpret_cast<Complex*>(fftwf_alloc_complex(size / 2 + 1))) {
  if (!samples_ || !bins_) {
    throw std::bad_alloc();
  }
  std::ranges::fill(samples(), 0.0F);
  std::ranges::fill(bins(), Complex{});
}

void RealFft::forward() {
  auto* spectrum = reinterpret_cast<fftwf_complex*>(bins_.get());
  if (forwardPlan_ == nullptr) {
    forwardPlan_ = sharedPlan(size_, Direction::Forward, samples_.get(), spectrum);
  }
  fftwf_execute_dft_r2c(static_cast<fftwf_plan>(forwardPlan_), samples_.get(), spectrum);
}

void RealFft::inverse() {
  auto* spectrum = reinterpret_cast<fftwf_complex*>(bins_.get());
  if (inversePlan_ == nullptr) {
    inversePlan_ = sharedPlan(size_, Direction::Inverse, samples_.get(), spectrum);
  }
  fftwf_execute_dft_c2r(static_cast<fftwf_plan>(inversePlan_), spectrum, samples_.get());
}

Index powerOfTwoAtLeast(double size) {
  return static_cast<Index>(std::bit_ceil(static_cast<std::size_t>(std::max(1.0, std::ceil(size)))));
}

}  // namespace wavematch
