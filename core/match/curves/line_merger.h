#pragma once

#include "core/match/curves/curve_targets.h"

namespace wavematch {

/// A first guess at up to `count` points: the targets are cut into short straight lines, and the pair
/// that fits one line best is merged until few enough are left. Unlike adding points one by one, this
/// finds every turn of a vibrato.
std::vector<Point> pointsByMerging(const CurveTargets& targets, Index count);

/// By the same merging, about how much each point after the first lowers the error; the least first.
std::vector<double> gainsOfPoints(const CurveTargets& targets);

/// About how many points are worth `leastGain` each, with one for each end.
Index pointsWorth(const CurveTargets& targets, double leastGain);

}  // namespace wavematch
