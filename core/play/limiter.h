#pragma once

#include <span>

namespace wavematch {

/// Keeps a live sound under a ceiling. It turns a chord down as a whole, which is kinder than clipping it,
/// and leaves a sound that stays under the ceiling exactly as it is.
class Limiter {
 public:
  explicit Limiter(float ceiling) : ceiling_(ceiling) {}

  /// `right` may be empty.
  void limit(std::span<float> left, std::span<float> right);
  void reset() { excess_ = 1; }

 private:
  float ceiling_;
  float excess_ = 1;
};

}  // namespace wavematch
