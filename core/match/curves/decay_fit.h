#pragma once

#include "core/match/curves/curve_fit.h"

namespace wavematch {

/// An exponential curve with the fewest points that come within `slack` of the error of a linear or smooth
/// one. Unless the budget names the shape, that other curve is given if it needs no more.
Curve fitDecay(const CurveTargets& targets, const CurveBudget& budget, double slack);

/// The same if the budget allows an exponential curve; else `fitCurve`.
inline Curve fitWithFewestPoints(const CurveTargets& targets, const CurveBudget& budget, double slack) {
  const bool mayDecay = budget.shape ? budget.shape == CurveShape::Exponential : budget.mayDecay;
  return mayDecay ? fitDecay(targets, budget, slack) : fitCurve(targets, budget);
}

}  // namespace wavematch
