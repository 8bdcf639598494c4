#pragma once

#include <complex>
#include <memory>
#include <span>

#include "core/dsp/units.h"

namespace wavematch {

using Complex = std::complex<float>;

/// |z|², without the square root that std::norm takes.
template <typename T>
constexpr T powerOf(std::complex<T> z) {
  return z.real() * z.real() + z.imag() * z.imag();
}

/// A real transform of one size, with its own buffers. Each thread needs its own object; plans are
/// shared, so a second object of a size is cheap.
class RealFft {
 public:
  explicit RealFft(Index size);

  Index size() const { return size_; }
  std::span<float> samples() {
    return {reinterpret_cast<float*>(samples_.get()), static_cast<std::size_t>(size_)};
  }
  std::span<Complex> bins() { return {bins_.get(), static_cast<std::size_t>(size_ / 2 + 1)}; }

  /// samples → bins.
  void forward();
  /// The squared magnitudes of the first bins.
  void powers(std::span<float> out) const;
  /// bins → samples, `size` times too large. Overwrites the bins.
  void inverse();

 private:
  struct Plan;
  struct Free {
    void operator()(void* memory) const;
  };

  Index size_;
  std::unique_ptr<Complex, Free> samples_;
  std::unique_ptr<Complex, Free> bins_;
  std::unique_ptr<Complex, Free> work_;
  std::shared_ptr<const Plan> plan_;
};

/// The smallest power of two that is at least `size`.
Index powerOfTwoAtLeast(double size);

}  // namespace wavematch
