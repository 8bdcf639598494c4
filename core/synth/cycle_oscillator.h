#pragma once

#include <array>

#include "core/model/cycle.h"

namespace wavematch {

/// A partial is at full level up to this share of the sample rate, and silent from a half.
inline constexpr double kFadeStart = 0.45;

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

  /// One sample for each place in the wave and pitch there. Never allocates.
  void render(std::span<const Cycles> cycles, std::span<const Hertz> pitches, std::span<float> out) const;

 private:
  /// One period as cubic pieces.
  class Table {
   public:
    Table(const Harmonics& harmonics, Index count);
    float at(Cycles cycles) const;

   private:
    std::vector<std::array<float, 4>> pieces_;
    int indexBits_;
  };

  struct Rung {
    Table table;
    Hertz fullBelow;    ///< Up to this pitch the rung's new harmonics are at full level...
    Hertz silentAbove;  ///< ...and from this one they are gone.
  };

  float sampleAt(Cycles cycles, Hertz pitch, Index& rung) const;

  std::vector<Rung> rungs_;  ///< From the fewest harmonics.
};

}  // namespace wavematch
