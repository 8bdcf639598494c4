#pragma once

#include "core/match/noise/noise_evidence.h"

namespace wavematch {

/// No power or share is less, so that multiplying can still raise it.
inline constexpr float kLeastNoiseFactor = 1e-12F;

/// A band of noise while it is fitted: a fixed spectrum times a power that changes.
struct NoiseSource {
  NoiseFollows follows = NoiseFollows::Key;
  Index firstBin = 0;
  double firstShare = 1;          ///< Of the power that is missing where it lies.
  std::vector<float> spectrum{};  ///< Each bin's share of the power.
  std::vector<float> powers{};    ///< For each step, before the amplitude curve.
  /// How much of the sound each bin and each step makes up, with all bands equally important. These are
  /// known once the source has been fitted.
  std::vector<float> binShares{};
  std::vector<float> stepShares{};
  bool onHarmonics = false;
  bool inBackground = false;
  float floor = 0;  ///< The steady power of one in the background.

  Index endBin() const { return firstBin + std::ssize(spectrum); }
  float gainIn(const NoiseStep& step) const { return inBackground ? step.plainGain : step.gain; }
  std::span<const float> gainsIn(const LongFrame& frame) const {
    return inBackground ? frame.plainGains : frame.gains;
  }
};

/// Cuts the spectrum into at most `bands`. Each gets a flat source for its floor, and one that follows the
/// pitch for any harmonics in it. They have no powers yet.
std::vector<NoiseSource> firstNoiseSources(const NoiseEvidence& evidence, const Note& note, Index bands);

}  // namespace wavematch
