#pragma once

#include "core/match/curve_targets.h"

namespace wavematch {

/// A first guess at up to `count` points: the targets are cut into short straight lines, and the pair
/// that fits one line best is merged until few enough are left, or a merge would cost `mostCost`.
/// Unlike adding points one by one, this finds every turn of a vibrato.
std::vector<Point> pointsByMerging(const CurveTargets& targets, Index count,
                                   double mostCost = std::numeric_limits<double>::infinity());

}  // namespace wavematch
