#pragma once

#include "core/adjust/region.h"

/// Moving all of a note's points in time.
namespace wavematch {

/// A change of time that runs straight from each corner to the next, and at the usual pace beyond them.
class Warp {
 public:
  /// Each point is an old time and its new one.
  explicit Warp(std::vector<Point> corners) : curve_(std::move(corners)), corners_(pointTimesOf(curve_)) {}

  Seconds operator()(Seconds time) const { return curve_.valueAt(time, 1); }
  const std::vector<Seconds>& corners() const { return corners_; }

  /// `valueOf(point, newTime)` gives each point's new value.
  template <typename ValueOf>
  Curve moved(const Curve& curve, double outerSlope, ValueOf valueOf) const {
    const Curve pinned = withPointsAt(curve, corners_, outerSlope);
    std::vector<Point> points;
    for (const Point& point : pinned.points()) {
      const Seconds time = (*this)(point.time);
      const double value = valueOf(point, time);
      if (time <= 2 * kLongestSound &&
          (points.empty() ||
           (time > points.back().time && (outerSlope == 0 || value > points.back().value)))) {
        points.push_back({time, value, point.locked});
      }
    }
    return Curve(std::move(points), pinned.shape());
  }

 private:
  Curve curve_;
  std::vector<Seconds> corners_;
};

/// All but the frequency curve, and the background.
Note withLayersWarped(const Note& note, const Warp& warp);

/// The frequency curve too, at the pitches that it had.
Note withAllWarped(const Note& note, const Warp& warp);

/// Without the partials' wavering within `range`, as far as it is quicker than `reach` to each side.
Note withPartialsCalmed(Note note, TimeRange range, Seconds reach);

Note withLengthAtLeast(Note note, Seconds duration);

inline TimeRange overlapOf(TimeRange a, TimeRange b) {
  return {std::max(a.start, b.start), std::min(a.end, b.end)};
}

}  // namespace wavematch
