#pragma once

#include <string>

#include "core/match/auto_match.h"

namespace wavematch {

/// In plain words, why the recording cannot be matched well; empty if it can.
std::string adviceOn(const Recording& recording, const Match& match);

/// The middles of the stretches with the largest difference, the worst first and well apart.
std::vector<Seconds> worstMismatches(std::span<const float> difference, int sampleRate, Index count);

}  // namespace wavematch
