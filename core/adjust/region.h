#pragma once

#include <vector>

#include "core/adjust/adjustments.h"
#include "core/model/curve_points.h"

namespace wavematch {

/// Where in a note an adjustment acts. It fades in and out within a range, so nothing outside changes.
///
/// A fade is either a quick one, which only avoids a click, or one that the user has set. That may take
/// seconds, so a curve needs points along it.
class Region {
 public:
  static constexpr Index kUsualStepsOfFade = 16;

  /// An empty range is the whole note. Fades that do not fit into the range are shortened alike.
  Region(const Note& note, TimeRange range, Fades fades = {});

  /// Whether the weight is 1 throughout the note.
  bool isWhole() const { return times_.start <= 0 && times_.end >= duration_ && in_ == 0 && out_ == 0; }
  TimeRange times() const { return times_; }
  bool hasSetFades() const { return set_ != Fades(); }
  /// As they act. An end of the note has none, unless one is set.
  Seconds fadeIn() const { return in_; }
  Seconds fadeOut() const { return out_; }

  /// From 0 to 1.
  double weightAt(Seconds time) const;
  /// The same, as if the quick fades were not there.
  double slowWeightAt(Seconds time) const;
  /// The integral of that, from the region's start up to `time` or its end.
  Seconds weightedTimeAt(Seconds time) const;
  /// From 1 to `gain`. Along a fade that is set, it travels evenly in decibels.
  double gainAt(Seconds time, double gain) const;
  /// The rising times at which a curve needs points: where the weight bends, and along each fade that is set.
  std::vector<Seconds> corners(Index mostSteps = kUsualStepsOfFade) const;

  /// The same with quick fades of up to `fade`.
  Region withFade(Seconds fade) const;
  /// The same with only quick fades.
  Region withQuickFades() const;

 private:
  void fitFades(Seconds quick);
  double risingAt(Seconds time) const;
  double fallingAt(Seconds time) const;

  Seconds duration_;
  TimeRange times_;
  Fades set_;
  Seconds in_ = 0;
  Seconds out_ = 0;
};

/// A level curve, multiplied by `gain` within the region.
Curve withGainWithin(const Curve& level, double gain, const Region& region);

}  // namespace wavematch
