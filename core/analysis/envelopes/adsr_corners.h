#pragma once

#include <array>

namespace wavematch {

/// The levels at the start, the end of the attack, of the decay, of the sustain and of the release.
inline std::array<double, 5> adsrCornerLevels(double peak, double sustain) {
  return {0, peak, sustain, sustain, 0};
}

}  // namespace wavematch
