#pragma once

#include "core/synth/synth.h"

namespace wavematch {

/// A part's gain in a performance, on the clock `elapsed`.
struct GlidingGain {
  double value = 1;
  Seconds origin = 0;
  double slope = 0;

  double at(Seconds elapsed) const { return value + slope * (elapsed - origin); }
  bool isSilent() const { return value == 0 && slope == 0; }

  /// The level times the gain, over a run of `length` from `time`. The fourth power is folded into the third,
  /// so that the run ends on the right value.
  CurvePiece appliedTo(CurvePiece level, Seconds time, Seconds elapsed, Seconds length) const {
    if (slope == 0) {
      std::ranges::transform(level.powers, level.powers.begin(),
                             [this](double power) { return value * power; });
      return level;
    }
    const double gain = at(elapsed);
    const double first = level.valueAt(time);
    const double rise = level.slopeAt(time);
    const double bend = level.powers[2] + 3 * level.powers[3] * (time - level.origin);
    return {time,
            level.end,
            {gain * first, gain * rise + slope * first, gain * bend + slope * rise,
             (gain + slope * length) * level.powers[3] + slope * bend}};
  }
};

/// `index` is that of `PartLayout`.
inline GlidingGain gainOfPart(const Synth::Performance& how, std::size_t index) {
  if (how.gains.empty()) {
    return {};
  }
  return {how.gains[index], how.glide.start,
          how.laterGains.empty() ? 0 : (how.laterGains[index] - how.gains[index]) / how.glide.length()};
}

/// The gains of a note's bands of noise over a block. Without a performance they are all 1.
struct NoiseGains {
  const Synth::Performance* how = nullptr;
  std::size_t firstBand = 0;  ///< In `PartLayout`.
  Seconds lag = 0;            ///< Of the note's curves behind the clock `elapsed`.

  /// On the clock of the note's curves.
  GlidingGain of(std::size_t band) const {
    GlidingGain gain = how != nullptr ? gainOfPart(*how, firstBand + band) : GlidingGain();
    gain.origin -= lag;
    gain.slope = how != nullptr && how->noiseGlides ? gain.slope : 0;
    return gain;
  }
};

}  // namespace wavematch
