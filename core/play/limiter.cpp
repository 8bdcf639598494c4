#include "core/play/limiter.h"

#include <algorithm>
#include <cmath>

namespace wavematch {
namespace {

constexpr float kLimiterRecovery = 0.99995F;  // A sample: about half a second.

}  // namespace

void Limiter::limit(std::span<float> left, std::span<float> right) {
  for (std::size_t i = 0; i < left.size(); ++i) {
    const float peak = std::max(std::abs(left[i]), right.empty() ? 0 : std::abs(right[i]));
    excess_ = std::max({1.0F, peak / ceiling_, excess_ * kLimiterRecovery});
    left[i] /= excess_;
    if (!right.empty()) {
      right[i] /= excess_;
    }
  }
}

}  // namespace wavematch
