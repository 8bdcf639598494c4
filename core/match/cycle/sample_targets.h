#pragma once

#include "core/match/cycle/dense_fit.h"
#include "core/match/cycle/fitting.h"

namespace wavematch {

/// Turns the targets of a `DenseFit` into those for a few points. Where the model leaves a rest, they hold
/// the curves near the pitch course and each period's level, so that no curve bends within a period to chase
/// a click. An exact sound is still met exactly.
class SampleTargets {
 public:
  /// `rest` is what `dense` leaves of the recording, which must outlive this.
  SampleTargets(const Recording& recording, const Note& dense, const Sound& rest, Aim aim);

  CurveTargets tempered(CurveId id, CurveTargets targets) const;

 private:
  void holdToCourse(CurveTargets& targets) const;
  void holdToLevels(CurveTargets& targets) const;
  /// Of values that there are for each step of the course.
  double valueAtTime(const std::vector<double>& values, Seconds time) const;

  const PitchCourse* course_;
  Curve gains_;
  double highest_;
  Frames frames_;
  bool byEar_;
  double leeway_;
  double cyclePower_;
  std::vector<double> emphasis_;
  std::vector<double> restPowers_;
  std::vector<double> mostPowers_;
};

}  // namespace wavematch
