#pragma once

#include <optional>

#include "core/match/curve_targets.h"

namespace wavematch {

struct CurveBudget {
  Index points = 32;                  ///< Locked ones included; they all stay, however many they are.
  std::vector<Point> locked{};        ///< Kept exactly.
  std::optional<CurveShape> shape{};  ///< By default, whichever fits better.
  double leastGain = 0;               ///< A point that lowers the error by less is not spent.
  /// If the error stays above this, a slower search looks for a few points that give the targets exactly.
  double searchAbove = std::numeric_limits<double>::infinity();
};

/// The best curve found within the budget. The same input always gives the same curve.
Curve fitCurve(const CurveTargets& targets, const CurveBudget& budget);

/// The curve after trading its least useful points for better ones, for as long as that helps.
Curve withPointsTraded(Curve curve, const CurveTargets& targets, const CurveBudget& budget, int rounds);

struct Suggestion {
  Point point;
  double gain = 0;  ///< About how much it lowers the error.
};

/// The best new point for each gap between the curve's points, the most useful first.
std::vector<Suggestion> suggestedPoints(const Curve& curve, const CurveTargets& targets);

/// Leaves out each point that would break the order of times or, on a frequency curve, of values.
Curve withPointsAdded(const Curve& curve, std::span<const Point> added, const CurveTargets& targets);

}  // namespace wavematch
