#pragma once

#include "core/dsp/signal.h"

namespace wavematch {

struct Recording;

inline constexpr Decibels kFineRange = 70;
inline constexpr Hertz kHighestMeasured = 16000;

/// How many mels a hertz is worth at a frequency, against one at 0 Hz.
constexpr double melDensityAt(Hertz frequency) {
  return 700 / (700 + frequency);
}

/// The mean gap between spectrograms that are fine enough to tell a harmonic from hiss, over the top 70 dB.
/// It stands apart from `compare`, since it takes several times as long.
class FineMeasure {
 public:
  /// Does the recording's half of the work.
  explicit FineMeasure(Signal recording);
  /// For a recording that has already lost its infrasound.
  static FineMeasure of(const Recording& recording);

  /// `other` is converted to the recording's rate, and cut or padded to its length. Against silence it is
  /// NaN.
  Decibels errorOf(Signal other) const;

 private:
  struct Audible {};
  FineMeasure(Signal recording, Audible tag);

  Signal recording_;
  std::vector<std::vector<float>> keptRuns_;  ///< The powers of its first frames.
  float floor_ = 0;
};

}  // namespace wavematch
