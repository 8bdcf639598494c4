#pragma once

#include "core/adjust/region.h"

/// Keeping an adjustment from changing how loud a note is.
namespace wavematch {

inline constexpr Seconds kSmoothingOfColour = 0.1;

/// `changed`, with its partials and its noise turned up and down together so that its level takes the course
/// of `original`'s. What is quicker than `smoothing` stays, such as a beat or a tremolo.
Note withLoudnessOf(const Note& original, Note changed, const Region& region, Seconds smoothing);

/// About the highest that the wave can reach at each time.
std::vector<double> peakBoundsOf(const Note& note, const std::vector<Seconds>& times);

/// Harmonics of like level that are in phase add up to a spike. If `changed` is much spikier than `original`,
/// this spreads their phases, as little as will do (Schroeder 1970).
Note withCrestOf(const Note& original, Note changed);

}  // namespace wavematch
