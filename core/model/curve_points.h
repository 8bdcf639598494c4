#pragma once

#include <algorithm>

#include "core/model/note.h"

/// Giving a curve more points, so that an edit has something to move.
namespace wavematch {

/// The curve's points, and new ones on it at the rising `times`.
std::vector<Point> pointsWithTimes(const Curve& curve, std::span<const Seconds> times, double outerSlope = 0);

/// The same as a curve. A smooth one gains a few more, to keep its shape.
Curve withPointsAt(const Curve& curve, std::span<const Seconds> times, double outerSlope = 0);

/// A level curve times a gain that runs through `nepers`. It gains points at their corners.
Curve withCourseOfGain(const Curve& level, const Curve& nepers);

std::vector<Seconds> pointTimesOf(const Curve& curve);

/// `count` times, each in the middle of an equal part of `range`.
std::vector<Seconds> probesOver(TimeRange range, Index count);

/// `count` indices, each in the middle of an equal share of the weights, of which there must be some.
std::vector<Index> probesByWeight(std::vector<double> weights, Index count);

/// A level within the model's limits. Its sign stays.
inline double limitedLevel(double level) {
  return std::clamp(level, -kHighestGain, kHighestGain);
}

}  // namespace wavematch
