#include "core/model/edits/cycle_edits.h"

#include <limits>

#include <utility>
#include "core/model/curve_peak.h"
#include "core/model/curve_points.h"
#include "core/model/cycle_course.h"
#include "core/model/stereo.h"

namespace wavematch {
namespace {

constexpr double kFaintestFollowed = 1e-4;   // Of the cycle's RMS. Under it, an overtone no longer follows.
constexpr double kUnfollowedChange = 0.005;  // Nepers.

/// `wave`, with each phase turned from that of `course` only as far as goes unheard over `gap`.
Harmonics turnedFrom(const Harmonics& course, Harmonics wave, Hertz pitch, Seconds gap) {
  const Radians unheard = kTwoPi * pitch * (ratioOfCents(kUnheardBend) - 1) * gap;
  for (Index k = 1; k <= std::min(std::ssize(wave), std::ssize(course)); ++k) {
    const Radians present = course[k - 1].phase;
    Radians& phase = wave[k - 1].phase;
    phase = std::clamp(unwrappedNear(present, phase), present - k * unheard, present + k * unheard);
  }
  return wave;
}

/// `after`, with each overtone changed in level as its harmonic has been since `before`.
Note withOvertonesFollowing(const Note& before, Note after) {
  const TimeRange range = rangeOfCycleChange(before.cyclePoints, after.cyclePoints);
  if (after.overtones.empty() || range.empty()) {
    return after;
  }
  std::set<Seconds> times;
  for (const CyclePoints* points : {&before.cyclePoints, &std::as_const(after).cyclePoints}) {
    for (const CyclePoint& point : points->points()) {
      if (range.contains(point.time)) {
        times.insert(point.time);
      }
    }
  }
  const double floor = kFaintestFollowed * rmsOf(before.cycle.harmonics) + 1e-100;
  std::vector<std::vector<Point>> changes(after.overtones.size());
  for (const Seconds time : times) {
    const Harmonics was = soundingCycleAt(before, time);
    const Harmonics is = soundingCycleAt(after, time);
    for (std::size_t i = 0; i < changes.size(); ++i) {
      const Overtone& overtone = after.overtones[i];
      const double from = flooredHarmonic(was, overtone.harmonic - 1).level + floor;
      const double to = flooredHarmonic(is, overtone.harmonic - 1).level + floor;
      // A point may lie in a dip that the overtone does not have, which must then not leap.
      constexpr double kMostOverBar = 3;
      const double most = std::max(1.0, kMostOverBar * to / (std::abs(overtone.level.valueAt(time)) + floor));
      changes[i].push_back({time, std::log(std::min(to / from, most))});
    }
  }
  for (std::size_t i = 0; i < changes.size(); ++i) {
    if (std::ranges::any_of(changes[i],
                            [](const Point& at) { return std::abs(at.value) > kUnfollowedChange; })) {
      after.overtones[i].level = withCourseOfGain(after.overtones[i].level, Curve(std::move(changes[i])));
    }
  }
  return after;
}

/// What sounds at `time`, and as loud, unless that would take a harmonic under the floor of the levels.
Harmonics pointAt(const Note& channel, Seconds time) {
  const Harmonics wave = cycleAt(channel.cyclePoints, time);
  return scaled(wave, std::max(1.0, rmsOf(channel.cycle.harmonics) / (rmsOf(wave) + 1e-100)));
}

Note withPointHarmonics(const Note& note, Index index, Harmonics harmonics) {
  std::vector<CyclePoint> points = note.cyclePoints.copyOfPoints();
  if (points.at(index).harmonics == harmonics) {
    return note;
  }
  points[index].harmonics = std::move(harmonics);
  points[index].recorded = false;
  Note edited = note;
  edited.cyclePoints = CyclePoints(std::move(points));
  return withOvertonesFollowing(note, std::move(edited));
}

}  // namespace

Seconds gapToNeighbours(const CyclePoints& points, Seconds time) {
  Seconds gap = std::numeric_limits<double>::infinity();
  for (const CyclePoint& point : points.points()) {
    gap = point.time == time ? gap : std::min(gap, std::abs(point.time - time));
  }
  return gap;
}

Note withCycleAsPoint(Note note, Seconds otherwise) {
  if (!note.cyclePoints.empty()) {
    return note;
  }
  const Seconds time = std::clamp(note.cycle.sourceTime.value_or(otherwise), 0.0, note.duration());
  return withEachSide(std::move(note), [time](Note channel, Side) {
    channel.cyclePoints = CyclePoints(
        {{time, asCyclePoint(channel.cycle.harmonics), false, channel.cycle.sourceTime.has_value()}});
    return channel;
  });
}

Insertion withCyclePointAt(const Note& note, Seconds time) {
  time = std::clamp(time, 0.0, note.duration());
  const Note pointed = withCycleAsPoint(note, peakPointOf(note.amplitude).time);
  const Point nearest = std::ranges::min(pointed.cyclePoints.times().points(), {},
                                         [time](const Point& point) { return std::abs(point.time - time); });
  if (std::abs(nearest.time - time) * note.sampleRate < 1 || pointed.cyclePoints.size() >= kMostCyclePoints) {
    return {pointed, {CurveId::Cycle, nearestWhole(nearest.value)}};
  }
  const Index next = pointed.cyclePoints.times().countUpTo(time);
  const auto insert = [&](Note channel, Side) {
    std::vector<CyclePoint> points = channel.cyclePoints.copyOfPoints();
    points.insert(points.begin() + next, {time, pointAt(channel, time)});
    channel.cyclePoints = CyclePoints(std::move(points));
    return channel;
  };
  return {withEachSide(pointed, insert), {CurveId::Cycle, next}};
}

Note withCyclePointsAt(Note note, std::span<const Seconds> times) {
  for (const Seconds time : times) {
    if (!note.cyclePoints.empty()) {
      note = withCyclePointAt(note, time).note;
    }
  }
  return note;
}

Note withCycleTimes(const Note& note, const Curve& times) {
  const CyclePoints& before = note.cyclePoints;
  std::vector<CyclePoint> points;
  auto changedByHand = std::ranges::count(before.points(), false, &CyclePoint::recorded);
  for (const Point& place : before.empty() ? std::span<const Point>() : times.points()) {
    CyclePoint point = before[nearestWhole(std::clamp<double>(place.value, 0, before.size() - 1))];
    changedByHand -= !point.recorded && point.time == place.time ? 1 : 0;
    point.locked = place.locked;
    if (std::exchange(point.time, place.time) != place.time) {
      const Index index = &place - times.points().data();
      const Seconds gap =
          std::min(index > 0 ? place.time - times[index - 1].time : kLongestSound,
                   index + 1 < times.size() ? times[index + 1].time - place.time : kLongestSound);
      point.harmonics = turnedFrom(cycleAt(before, place.time), point.harmonics, note.cycle.frequency, gap);
    }
    points.push_back(std::move(point));
  }
  Note edited = note;
  edited.cyclePoints = CyclePoints(std::move(points));
  // The overtones already hold what the recording does, whichever of its waves are kept.
  return changedByHand > 0 ? withOvertonesFollowing(note, std::move(edited)) : edited;
}

Note withPointHarmonicLevel(const Note& note, Index index, int number, double level) {
  Harmonics harmonics = note.cyclePoints[index].harmonics;
  harmonics.resize(std::max<std::size_t>(harmonics.size(), number));
  harmonics.at(number - 1).level = std::clamp(level, 0.0, kHighestGain);
  return withPointHarmonics(note, index, std::move(harmonics));
}

Note withPointWave(const Note& note, Index index, const Harmonics& wave) {
  const Seconds time = note.cyclePoints[index].time;
  const Harmonics present = cycleAt(note.cyclePoints, time);
  return withPointHarmonics(note, index,
                            turnedFrom(present, asCyclePoint(fittedInPlaceOf(wave, present)),
                                       note.cycle.frequency, gapToNeighbours(note.cyclePoints, time)));
}

}  // namespace wavematch
