#pragma once

#include "core/analysis/recording.h"
#include "core/match/curves/curve_targets.h"

namespace wavematch {

/// The best that one cycle can do with a place in the wave and a gain of its own for every frame.
struct Ridge {
  Harmonics cycle;
  std::vector<Cycles> cycles;  ///< φ at each of the recording's harmonic frames.
  std::vector<double> gains;
  std::vector<double> stiffnesses;  ///< The squared error that a squared cycle's misalignment adds.
  Decibels match = 0;               ///< About the ceiling of any curves under that cycle.
};

struct RidgeOptions {
  bool fitCycle = true;    ///< Or keep the one given.
  double jumpCost = 1;     ///< Against leaving the recording's pitch for a better-fitting alignment.
  bool easeLeaps = false;  ///< Keep the pitch within 20 cents of the recording's.
};

/// Alternates between aligning each frame with the cycle and making the cycle their weighted mean. The
/// alignment is the best path through all frames (Viterbi's algorithm), so it never slips a period.
Ridge followRidge(const Recording& recording, Harmonics cycle, const RidgeOptions& options);

}  // namespace wavematch
