#pragma once

#include "core/dsp/signal.h"

namespace wavematch {

/// The samples under a symmetric kernel of odd length, centred, with silence around them.
std::vector<float> convolved(std::span<const float> samples, std::span<const float> kernel);

/// Sums over any stretch, with fractional ends. Sample i covers the positions from i − ½ to i + ½.
class RunningSum {
 public:
  /// Of `term(sample)`.
  template <typename Term>
  RunningSum(std::span<const float> samples, Term term) : sums_(samples.size() + 1) {
    for (std::size_t i = 0; i < samples.size(); ++i) {
      sums_[i + 1] = sums_[i] + term(samples[i]);
    }
  }

  double between(double from, double to) const;

 private:
  std::vector<double> sums_;
};

/// Solves a symmetric tridiagonal system that needs no pivoting. `beside` i joins unknowns i and i + 1.
std::vector<double> solveTridiagonal(std::vector<double> diagonal, std::span<const double> beside,
                                     std::vector<double> right);

/// `count` samples on the straight lines between values that lie at `first`, `first + spacing` and so on.
std::vector<float> stretched(const std::vector<double>& values, double first, double spacing, Frames count);

}  // namespace wavematch
