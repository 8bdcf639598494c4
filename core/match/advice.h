#pragma once

#include <string>

#include "core/match/auto_match.h"

namespace wavematch {

/// In plain words, why the recording cannot be matched well; empty if it can.
std::string adviceOn(const Recording& recording, const Match& match);

/// In plain words, what of the recording the options' number of points is too few to follow; empty if
/// nothing.
std::string adviceOnPoints(const Recording& recording, const Note& note, const MatchOptions& options);

/// Whether it is as short as a single-cycle file, and does not repeat within itself.
bool mayBeOneCycle(const Recording& recording);

/// The middles of the stretches with the largest difference, the worst first and well apart.
std::vector<Seconds> worstMismatches(std::span<const float> difference, int sampleRate, Index count);

}  // namespace wavematch
