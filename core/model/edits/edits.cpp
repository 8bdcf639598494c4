#include "core/model/edits/edits.h"

#include <utility>

#include "core/model/curve_peak.h"
#include "core/model/cycle_course.h"
#include "core/model/edits/cycle_edits.h"
#include "core/model/edits/followed_harmonics.h"
#include "core/model/edits/noise_edits.h"
#include "core/model/edits/point_lists.h"
#include "core/model/stereo.h"

namespace wavematch {
namespace {

constexpr Cycles kLeastCycles = 1e-3;

constexpr std::uint32_t kFirstPartialCurve = 4;

template <typename AnyNote>
auto& curveOfPartial(AnyNote& note, PartialId partial, bool phase) {
  const auto pick = [phase](auto& item) -> auto& { return phase ? item.phase : item.level; };
  return partial.resonance ? pick(note.resonances.at(partial.index)) : pick(note.overtones.at(partial.index));
}

double limited(CurveId id, double value) {
  return std::clamp(value, isPhaseCurve(id) ? -1e8 : 0.0, isPhaseCurve(id) ? 1e8 : kHighestGain);
}

/// How close two points may come.
Seconds leastGap(const Note& note) {
  return 1.0 / note.sampleRate;
}

/// Lets `change(id, points)` alter a copy of each curve that has a chosen point.
template <typename Change>
Note withChosenCurves(const Note& note, const PointIds& chosen, Change change) {
  PointLists lists = listsOf(note, chosen);
  for (auto& [id, points] : lists) {
    change(id, points);
  }
  return withLists(note, lists);
}

/// The steps in time that no chosen point is stopped from making. It always includes zero.
TimeRange freeSteps(const Note& note, const PointIds& chosen) {
  TimeRange free{-note.duration(), note.duration()};
  for (const PointId id : chosen) {
    const Curve& curve = curveOf(note, id.curve);
    const Seconds time = curve[id.index].time;
    free = {std::max(free.start, -time), std::min(free.end, note.duration() - time)};
    if (id.index > 0 && !chosen.contains({id.curve, id.index - 1})) {
      free.start = std::max(free.start, curve[id.index - 1].time + leastGap(note) - time);
    }
    if (id.index + 1 < curve.size() && !chosen.contains({id.curve, id.index + 1})) {
      free.end = std::min(free.end, curve[id.index + 1].time - leastGap(note) - time);
    }
  }
  return {std::min(free.start, 0.0), std::max(free.end, 0.0)};
}

}  // namespace

CurveId levelCurveOf(PartialId partial) {
  return static_cast<CurveId>(kFirstPartialCurve + 4 * partial.index + (partial.resonance ? 2 : 0));
}

CurveId phaseCurveOf(PartialId partial) {
  return static_cast<CurveId>(static_cast<std::uint32_t>(levelCurveOf(partial)) + 1);
}

std::optional<PartialId> partialOf(CurveId id) {
  const auto code = static_cast<std::uint32_t>(id);
  return code < kFirstPartialCurve ? std::nullopt
                                   : std::optional(PartialId{code % 4 >= 2, (code - kFirstPartialCurve) / 4});
}

bool isPhaseCurve(CurveId id) {
  return partialOf(id) && static_cast<std::uint32_t>(id) % 2 == 1;
}

std::vector<CurveId> curvesOf(const Note& note) {
  if (note.lowerAmplitude) {
    return {CurveId::Amplitude, CurveId::LowerAmplitude, CurveId::Frequency};
  }
  return {CurveId::Amplitude, CurveId::Frequency};
}

const Curve& curveOf(const Note& note, CurveId id) {
  if (const auto partial = partialOf(id)) {
    return curveOfPartial(note, *partial, isPhaseCurve(id));
  }
  if (id == CurveId::Frequency) {
    return note.frequency;
  }
  if (id == CurveId::Cycle) {
    return note.cyclePoints.times();
  }
  return id == CurveId::LowerAmplitude && note.lowerAmplitude ? *note.lowerAmplitude : note.amplitude;
}

const Point& pointOf(const Note& note, PointId id) {
  return curveOf(note, id.curve)[id.index];
}

bool hasCurve(const Note& note, CurveId id) {
  if (const auto partial = partialOf(id)) {
    return partial->index < (partial->resonance ? std::ssize(note.resonances) : std::ssize(note.overtones));
  }
  return id != CurveId::LowerAmplitude || note.lowerAmplitude.has_value();
}

bool hasPoint(const Note& note, PointId id) {
  return hasCurve(note, id.curve) && id.index >= 0 && id.index < curveOf(note, id.curve).size();
}

Note withCurve(Note note, CurveId id, Curve curve) {
  if (id == CurveId::Cycle) {
    return withEachSide(std::move(note),
                        [&](const Note& channel, Side) { return withCycleTimes(channel, curve); });
  }
  if (const auto partial = partialOf(id)) {
    curveOfPartial(note, *partial, isPhaseCurve(id)) = std::move(curve);
  } else if (id == CurveId::LowerAmplitude) {
    note.lowerAmplitude = std::move(curve);
  } else {
    (id == CurveId::Amplitude ? note.amplitude : note.frequency) = std::move(curve);
  }
  return note;
}

Note withShape(const Note& note, CurveId id, CurveShape shape) {
  return withCurve(note, id, Curve(curveOf(note, id).copyOfPoints(), shape));
}

Note withLowerCurve(Note note, bool separate) {
  note.lowerAmplitude = separate ? std::optional(curveOf(note, CurveId::LowerAmplitude)) : std::nullopt;
  return note;
}

Insertion withPointAt(const Note& note, CurveId id, Seconds time) {
  if (id == CurveId::Cycle) {
    return withCyclePointAt(note, time);
  }
  time = std::clamp(time, 0.0, note.duration());
  const Curve& curve = curveOf(note, id);
  const bool frequency = id == CurveId::Frequency;
  const double value = frequency ? note.cyclesAt(time) : limited(id, curve.valueAt(time));
  const Index next = curve.countUpTo(time);
  for (const Index near : {next - 1, next}) {
    if (near >= 0 && near < curve.size() &&
        (std::abs(curve[near].time - time) < leastGap(note) ||
         (frequency && std::abs(curve[near].value - value) < 1e-9))) {
      return {note, {id, near}};
    }
  }
  std::vector<Point> points = curve.copyOfPoints();
  points.insert(points.begin() + next, {time, value});
  return {withCurve(note, id, Curve(std::move(points), curve.shape())), {id, next}};
}

Note withoutPoints(const Note& note, const PointIds& points) {
  return withChosenCurves(note, points, [&](CurveId id, std::vector<Point>& all) {
    std::vector<Point> kept;
    for (Index i = 0; i < std::ssize(all); ++i) {
      if (!points.contains({id, i})) {
        kept.push_back(all[i]);
      }
    }
    if (kept.empty() && hasValues(id)) {
      kept.push_back(*std::ranges::max_element(all, {}, &Point::value));
    }
    all = std::move(kept);
  });
}

Note withPointsMoved(const Note& note, const PointIds& points, Seconds timeStep, double gainStep) {
  const TimeRange free = freeSteps(note, points);
  timeStep = std::clamp(timeStep, free.start, free.end);
  return withChosenCurves(note, points, [&](CurveId curve, std::vector<Point>& all) {
    for (const PointId id : points) {
      if (id.curve == curve) {
        all[id.index].time += timeStep;
        if (hasValues(curve)) {
          all[id.index].value = limited(curve, all[id.index].value + gainStep);
        }
      }
    }
  });
}

Note withPointValue(const Note& note, PointId id, double value) {
  return withChosenCurves(note, {id}, [&](CurveId curve, std::vector<Point>& all) {
    double& present = all[id.index].value;
    if (curve != CurveId::Frequency) {
      present = hasValues(curve) ? limited(curve, value) : present;
      return;
    }
    if (id.index > 0) {
      value = std::max(value, std::min(present, all[id.index - 1].value + kLeastCycles));
    }
    if (id.index + 1 < std::ssize(all)) {
      value = std::min(value, std::max(present, all[id.index + 1].value - kLeastCycles));
    }
    present = value;
  });
}

Note withPointsLocked(const Note& note, const PointIds& points, bool locked) {
  return withChosenCurves(note, points, [&](CurveId curve, std::vector<Point>& all) {
    for (const PointId id : points) {
      if (id.curve == curve) {
        all[id.index].locked = locked;
      }
    }
  });
}

Insertion withStretchAt(const Note& note, Seconds time, CurveId id) {
  Note bounded = note;
  if (curveOf(bounded, id).countUpTo(time) == 0) {
    bounded = withPointAt(bounded, id, 0).note;
  }
  if (curveOf(bounded, id).countUpTo(time) == curveOf(bounded, id).size()) {
    bounded = withPointAt(bounded, id, note.duration()).note;
  }
  for (const Seconds end : {0.0, note.duration()}) {
    if (curveOf(bounded, id).size() < 2) {
      bounded = withPointAt(bounded, id, end).note;
    }
  }
  const Index last =
      std::min(std::max<Index>(curveOf(bounded, id).countUpTo(time), 1), curveOf(bounded, id).size() - 1);
  return {bounded, {id, last}};
}

Note withStretchRetuned(const Note& note, Index last, Cycles extra) {
  if (last < 1) {
    return note;
  }
  std::vector<Point> points = note.frequency.copyOfPoints();
  extra = std::max(extra, std::min(0.0, points[last - 1].value + kLeastCycles - points[last].value));
  for (Index i = last; i < std::ssize(points); ++i) {
    points[i].value += extra;
  }
  return withCurve(note, CurveId::Frequency, Curve(std::move(points), note.frequency.shape()));
}

Note withPitchScaled(Note note, double ratio) {
  note.frequency = mapped(note.frequency, [ratio](Cycles cycles) { return cycles * ratio; });
  note.cycle.frequency *= ratio;
  return note;
}

Note withHarmonics(Note note, Harmonics harmonics) {
  const auto harmonicOf = [](const Harmonics& all, int number) {
    return number <= std::ssize(all) ? all[number - 1] : Harmonic{};
  };
  for (Overtone& overtone : note.overtones) {
    const Harmonic before = harmonicOf(note.cycle.harmonics, overtone.harmonic);
    const Harmonic after = harmonicOf(harmonics, overtone.harmonic);
    if (before == after) {
      continue;
    }
    const double peak = peakValueOf(overtone.level);
    if (peak <= 0 || before.level == 0) {
      overtone.level = Curve::constant(std::abs(after.level));
    } else {
      // Least squares may have all but removed a drifting harmonic; its overtone must not leap with it.
      const double gain =
          std::min(std::abs(after.level / before.level), std::max(1.0, 30 * std::abs(after.level) / peak));
      overtone.level = mapped(overtone.level, [gain](double level) { return gain * level; });
    }
    overtone.phase =
        mapped(overtone.phase, [&](Radians phase) { return phase + (after.phase - before.phase); });
  }
  note.noise = withHarmonicsFollowed(std::move(note.noise), note.cycle.harmonics, harmonics);
  note.cyclePoints = withEachPoint(note.cyclePoints, [&](CyclePoint& point) {
    point.harmonics = followedHarmonics(std::move(point.harmonics), note.cycle.harmonics, harmonics);
    point.recorded = false;
  });
  note.cycle.harmonics = std::move(harmonics);
  return note;
}

Note withPhaseAdvanced(const Note& note, PointId last, Radians extra) {
  return withChosenCurves(note, {last}, [&](CurveId curve, std::vector<Point>& all) {
    for (Point& point : std::span(all).subspan(last.index)) {
      point.value = limited(curve, point.value + extra);
    }
  });
}

Note withHarmonicLevel(Note note, int number, double level) {
  Harmonics harmonics = note.cycle.harmonics;
  harmonics.resize(std::max<std::size_t>(harmonics.size(), number));
  harmonics.at(number - 1).level = std::clamp(level, 0.0, kHighestGain);
  return withHarmonics(std::move(note), std::move(harmonics));
}

}  // namespace wavematch
