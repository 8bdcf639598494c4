#pragma once

#include <limits>

#include "core/model/curve.h"

namespace wavematch {

/// What a curve should be close to: its error is Σ weight · (curve(time) − value)².
struct CurveTargets {
  std::vector<Seconds> times;  ///< Rising.
  std::vector<double> values;
  std::vector<double> weights;

  double outerSlope = 0;  ///< As for `Curve`. If it is not zero, the points' values must rise.
  double lowest = -std::numeric_limits<double>::infinity();  ///< For a point's value.
  TimeRange range{};                                         ///< For a free point's time.

  Seconds closest = 0;  ///< The least spacing of uneven times.

  /// Empty, or one for each time: the error then also has Σ slope weight · (the curve's slope − slope)².
  std::vector<double> slopes{};
  std::vector<double> slopeWeights{};

  Index size() const { return std::ssize(times); }
  void add(Seconds time, double value, double weight) {
    times.push_back(time);
    values.push_back(value);
    weights.push_back(weight);
  }
  /// How close two points may come: the targets cannot tell what lies between closer ones.
  Seconds leastGap() const {
    if (closest > 0) {
      return 0.95 * closest;
    }

    return size() < 2 ? 1e-4 : 0.95 * (times.back() - times.front()) / (size() - 1);
  }

  /// Over the times within `part`, or all.
  double errorOf(const Curve& curve, TimeRange part = {-1e300, 1e300}) const;
  /// The targets within `part`, to which free points are then confined.
  CurveTargets within(TimeRange part) const;
};

/// The error over the targets from `begin` to `end`.
double errorOfPiece(const CurveTargets& targets, CurvePiece piece, Index begin, Index end);

}  // namespace wavematch
