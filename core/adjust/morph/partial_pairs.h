#pragma once

#include "core/adjust/morph/level_pair.h"

/// One set of partials for two notes. Each glides from its place in the one to its place in the other.
namespace wavematch {

struct PhasePair {
  Curve own;
  Curve other;
  Hertz detuning = 0;  ///< By how much the other's curve typically turns faster.
  SwingPair swings{};
};

struct PartialPair {
  int harmonic = 0;    ///< 0 for a resonance.
  double ownRate = 0;  ///< An overtone's ratio, or a resonance's frequency.
  double otherRate = 0;
  std::vector<LevelPair> levels{};  ///< For each channel, as is the next.
  std::vector<PhasePair> phases{};
};

/// `other` is lined up with `own`. Unless the timbre `travels`, there are only the note's own partials. A
/// level under `floor` counts as that.
std::vector<PartialPair> partialPairsOf(const Note& own, const Note& other, const VibratoPair& vibratos,
                                        bool travels, double floor);

}  // namespace wavematch
