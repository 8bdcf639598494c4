#include "core/model/edits/cycle_retiming.h"

#include "core/model/cycle_course.h"
#include "core/model/edits/cycle_edits.h"

namespace wavematch {

CyclePoints cyclePointsRetimed(const CyclePoints& points, std::span<const Point> places) {
  if (points.empty()) {
    return points;
  }
  std::vector<CyclePoint> retimed;
  Harmonics before;
  Seconds sourceBefore = 0;
  for (const Point& place : places.first(std::min(std::ssize(places), kMostCyclePoints))) {
    if (!retimed.empty() && place.time <= retimed.back().time) {
      continue;
    }
    const Harmonics wave = cycleAt(points, place.value);
    const Index same = points.times().countUpTo(place.value) - 1;
    const bool kept = same >= 0 && points[same].time == place.value;
    CyclePoint point{place.time, wave, kept && points[same].locked,
                     kept && points[same].recorded && place.time == place.value};
    for (std::size_t k = 0; k < before.size(); ++k) {
      const Radians turn = wave[k].phase - before[k].phase;
      // Less than half a turn is a change of the wave's shape, and no drift.
      const double stretch =
          std::abs(turn) > kPi ? (place.time - retimed.back().time) / (place.value - sourceBefore) : 1;
      point.harmonics[k].phase =
          unwrappedNear(retimed.back().harmonics[k].phase + stretch * turn, wave[k].phase);
    }
    retimed.push_back(std::move(point));
    before = wave;
    sourceBefore = place.value;
  }
  return CyclePoints(std::move(retimed));
}

CyclePoints cyclePointsTransposed(const CyclePoints& points, double ratio, Seconds pivot) {
  const Harmonics fixed = points.empty() ? Harmonics() : cycleAt(points, pivot);
  return withEachPoint(points, [&](CyclePoint& point) {
    point.harmonics.resize(fixed.size());
    for (std::size_t k = 0; k < fixed.size(); ++k) {
      point.harmonics[k].phase = std::lerp(fixed[k].phase, point.harmonics[k].phase, ratio);
    }
  });
}

Note withCycleLevelsLooped(Note note, TimeRange loop, Seconds fadeOut) {
  if (note.cyclePoints.size() < 2) {
    return note;
  }
  const Harmonics first = cycleAt(note.cyclePoints, loop.start);
  const Harmonics last = cycleAt(note.cyclePoints, loop.end);
  note = withCyclePointsAt(std::move(note), std::array{loop.start, loop.end, loop.end + fadeOut});
  note.cyclePoints = withEachPoint(note.cyclePoints, [&](CyclePoint& point) {
    const double share =
        std::min((point.time - loop.start) / loop.length(), 1 - (point.time - loop.end) / fadeOut);
    point.harmonics.resize(first.size());
    for (Index k = 0; share > 0 && k < std::ssize(first); ++k) {
      point.harmonics[k].level = std::min(kHighestGain, flooredHarmonic(point.harmonics, k).level *
                                                            std::pow(first[k].level / last[k].level, share));
    }
  });
  return note;
}

Note withCyclePhasesLooped(Note note, TimeRange loop) {
  if (note.cyclePoints.size() < 2) {
    return note;
  }
  const Harmonics first = cycleAt(note.cyclePoints, loop.start);
  const Harmonics last = cycleAt(note.cyclePoints, loop.end);
  note = withCyclePointsAt(std::move(note), std::array{loop.start, loop.end});
  note.cyclePoints = withEachPoint(note.cyclePoints, [&](CyclePoint& point) {
    const double share = std::clamp((point.time - loop.start) / loop.length(), 0.0, 1.0);
    point.harmonics.resize(first.size());
    for (std::size_t k = 0; k < first.size(); ++k) {
      point.harmonics[k].phase -= share * kTwoPi * wrapped((last[k].phase - first[k].phase) / kTwoPi);
    }
  });
  return note;
}

}  // namespace wavematch
