#pragma once

#include "core/match/auto_match.h"
#include "core/match/cycle_points/cycle_blocks.h"

namespace wavematch {

struct TimesBudget {
  Index points = 0;      ///< At most, beside the fixed ones.
  double leastGain = 0;  ///< Of a point, in mean squared nepers of the bands' powers.
  std::vector<Seconds> fixed{};
  TimeRange range{};  ///< For the others.
};

/// Rising times between which the channels' bands and strongest harmonics move in straight lines. Empty if
/// the sound hardly changes.
std::vector<Seconds> bestTimesOf(std::span<const CycleBlocks> channels, Aim aim, const TimesBudget& budget);

}  // namespace wavematch
