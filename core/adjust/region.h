#pragma once

#include <algorithm>
#include <vector>

#include "core/model/note.h"

namespace wavematch {

/// Where in a note an adjustment acts. It fades in and out within a range, so nothing outside changes.
class Region {
 public:
  /// An empty range is the whole note.
  Region(const Note& note, TimeRange range);

  bool isWhole() const { return times_.start <= 0 && times_.end >= duration_; }
  TimeRange times() const { return times_; }

  /// From 0 to 1. An end of the note needs no fade.
  double weightAt(Seconds time) const;
  /// Where the weight bends.
  std::vector<Seconds> corners() const;

  /// The same with fades of up to `fade`.
  Region withFade(Seconds fade) const;

 private:
  Seconds duration_;
  TimeRange times_;
  Seconds fade_ = 0;
};

/// The same curve, with points at the rising `times` too. A smooth one gains a few more, to keep its shape.
Curve withPointsAt(const Curve& curve, std::span<const Seconds> times, double outerSlope = 0);

/// A level curve, multiplied by `gain` within the region.
Curve withGainWithin(const Curve& level, double gain, const Region& region);

/// A level within the model's limits. Its sign stays.
inline double limitedLevel(double level) {
  return std::clamp(level, -kHighestGain, kHighestGain);
}

/// `count` times, each in the middle of an equal part of `range`.
std::vector<Seconds> probesOver(TimeRange range, Index count);

}  // namespace wavematch
