#pragma once

#include <vector>

#include "core/model/curve_points.h"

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

/// A level curve, multiplied by `gain` within the region.
Curve withGainWithin(const Curve& level, double gain, const Region& region);

}  // namespace wavematch
