#pragma once

#include "core/match/curves/curve_targets.h"

namespace wavematch {

/// How many points each curve gets of `total`: at least one, and the rest where they lower the error
/// most, as long as they lower it by `leastGain`.
std::vector<Index> sharePoints(const std::vector<CurveTargets>& curves, Index total, double leastGain);

/// What one of the two amplitude curves gets of `total`; an odd point goes to the upper.
inline Index halfOfPoints(Index total, bool upper) {
  return std::max<Index>(1, (total + (upper ? 1 : 0)) / 2);
}

}  // namespace wavematch
