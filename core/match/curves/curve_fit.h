#pragma once

#include <optional>

#include "core/match/curves/curve_targets.h"

namespace wavematch {

struct CurveBudget {
  Index points = 32;                  ///< Locked ones included; they all stay, however many they are.
  std::vector<Point> locked{};        ///< Kept exactly.
  std::optional<CurveShape> shape{};  ///< By default, whichever fits better.
  double leastGain = 0;               ///< A point that lowers the error by less is not spent.
  /// If the error stays above this, a slower search looks for a few points that give the targets exactly.
  double searchAbove = std::numeric_limits<double>::infinity();
  int trades = 6;  ///< Rounds of exchanging points for better ones; each costs about a sixth of the time.
  bool mayDecay = false;  ///< If no shape is given, the exponential one is tried too.
};

/// The best curve found within the budget. The same input always gives the same curve.
Curve fitCurve(const CurveTargets& targets, const CurveBudget& budget);

/// The curve after trading its least useful points for better ones, for as long as that helps.
Curve withPointsTraded(Curve curve, const CurveTargets& targets, const CurveBudget& budget, int rounds);

/// A quick fit of up to `points`, in the better shape, to be thinned further.
Curve sketchedCurve(const CurveTargets& targets, Index points);

/// How much the error grows without each point, if the others stay. A locked or only point costs infinity.
std::vector<double> removalCosts(const Curve& curve, const CurveTargets& targets);

/// Removes the `count` cheapest points of all the curves, and any that cost at most `leastGain`, but never
/// two neighbours.
void removeCheapest(std::span<Curve> curves, const std::vector<std::vector<double>>& costs, Index count,
                    double leastGain);

struct Suggestion {
  Point point;
  double gain = 0;  ///< About how much it lowers the error.
};

/// The best new point for each gap between the curve's points, the most useful first.
std::vector<Suggestion> suggestedPoints(const Curve& curve, const CurveTargets& targets);

/// Leaves out each point that would break the order of times or, on a frequency curve, of values.
Curve withPointsAdded(const Curve& curve, std::span<const Point> added, const CurveTargets& targets);

}  // namespace wavematch
