#pragma once

#include "core/model/cycle.h"
#include "core/synth/kernels.h"

namespace wavematch {

struct PitchRange {
  Hertz low = 0;
  Hertz high = 0;
};

/// Plays a cycle from band-limited tables: a ladder of them, each with about 5% more harmonics than
/// the last. Neighbours cross-fade as the pitch moves, so nothing aliases and nothing switches.
class CycleOscillator {
 public:
  /// Builds only the tables that `pitches` needs.
  CycleOscillator(const Harmonics& harmonics, PitchRange pitches, int sampleRate);

  /// `count` samples, one for each place in the wave and pitch there. Never allocates.
  void render(const kernels::Block<Cycles>& cycles, const kernels::Block<Hertz>& pitches, Index count,
              kernels::Block<float>& out) const;

 private:
  struct Rung {
    std::shared_ptr<const std::vector<float>> powers;  ///< One period as cubic pieces.
    Hertz fullBelow;    ///< Up to this pitch the rung's new harmonics are at full level...
    Hertz silentAbove;  ///< ...and from this one they are gone.

    kernels::TableView table() const { return {powers->data(), std::ssize(*powers) / 4}; }
  };

  Index rungAt(Hertz pitch) const;

  std::vector<Rung> rungs_;  ///< From the fewest harmonics.
};

}  // namespace wavematch
