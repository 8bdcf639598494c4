#pragma once

#include "core/dsp/signal.h"
#include "core/model/curve.h"

namespace wavematch {

/// Pitch over time, at even steps from time 0.
struct PitchCourse {
  Seconds step = 0.005;
  std::vector<Hertz> pitches;     ///< Never empty. Where the sound is unclear, bridged from both sides.
  std::vector<double> clarities;  ///< How well each stretch repeats: 1 exactly, 0 not at all.
  std::vector<double> levels;     ///< RMS.
  /// Whether it was followed as a glide: over any range, and from one period to the next.
  bool gliding = false;

  Index size() const { return std::ssize(pitches); }
  Hertz pitchAt(Seconds time) const;
  double levelAt(Seconds time) const;
  /// Whether the pitch at a step was measured rather than bridged.
  bool isClear(Index index) const;
  /// Cycles elapsed since time 0.
  Curve cycles() const;
};

/// Gives each unclear step the pitch between its clear neighbours, or `rough` if there are none.
void bridgeUnclearSteps(PitchCourse& course, Hertz rough);

/// Follows the pitch within a minor sixth of `rough`, to about ten cents, by the best path through
/// the peaks of the short-time autocorrelation.
PitchCourse followPitch(const Signal& signal, Hertz rough);

}  // namespace wavematch
