#include "core/model/edits/group_edits.h"

#include "core/model/edits/point_lists.h"

namespace wavematch {
namespace {

constexpr Cents kUnheardJoin = 5;
constexpr Hertz kSlowestScaledPitch = 1;
constexpr int kHalvings = 30;

/// The factor nearest to `wanted` for which `allows` holds. It is taken to hold for 1.
template <typename Allows>
double allowedFactor(double wanted, Allows allows) {
  if (allows(wanted)) {
    return wanted;
  }
  double allowed = 1;
  for (int i = 0; i < kHalvings; ++i) {
    const double middle = (allowed + wanted) / 2;
    (allows(middle) ? allowed : wanted) = middle;
  }
  return allowed;
}

void scaleStrayingPitch(std::span<Point> points, double factor) {
  const Point first = points.front();
  const Hertz mean = (points.back().value - first.value) / (points.back().time - first.time);
  factor = allowedFactor(factor, [&](double tried) {
    return std::ranges::adjacent_find(points, [&](const Point& from, const Point& to) {
             const Hertz pitch = (to.value - from.value) / (to.time - from.time);
             return std::lerp(mean, pitch, tried) < std::min(pitch, kSlowestScaledPitch);
           }) == points.end();
  });
  for (Point& point : points.subspan(1, points.size() - 2)) {
    point.value = std::lerp(first.value + mean * (point.time - first.time), point.value, factor);
  }
}

/// Whether the points lie within the note, and a sample apart, wherever they did so before.
bool keepsOrder(const Note& note, const Curve& before, std::span<const Point> points) {
  for (Index i = 0; i < before.size(); ++i) {
    const bool inside = points[i].time >= std::min(0.0, before[i].time) &&
                        points[i].time <= std::max(note.duration(), before[i].time);
    if (!inside || (i > 0 && points[i].time - points[i - 1].time <
                                 std::min(1.0 / note.sampleRate, before[i].time - before[i - 1].time))) {
      return false;
    }
  }
  return true;
}

/// The slope is the pitch, or for a phase curve the detuning.
void restoreSlopes(const Curve& before, std::span<Point> points) {
  double added = 0;
  for (Index i = 1; i < before.size(); ++i) {
    const double ratio = (points[i].time - points[i - 1].time) / (before[i].time - before[i - 1].time);
    added += (ratio - 1) * (before[i].value - before[i - 1].value);
    points[i].value = before[i].value + added;
  }
}

/// How many cycles the points beyond one end of a stretch must move, if `neighbour` is the nearest of them.
Cycles shiftToJoin(const Note& note, const Point& end, const Point& neighbour) {
  const Cycles present = note.cyclesAt(end.time);
  const Cycles exact = end.value - present;
  const Cycles unheard = std::abs(neighbour.value - present) * (ratioOfCents(kUnheardJoin) - 1);
  return std::abs(wrapped(exact)) <= unheard ? std::round(exact) : exact;
}

void shiftValues(std::span<Point> points, double step) {
  for (Point& point : points) {
    point.value += step;
  }
}

/// The stretch's points, and the locked ones among the `old`. A point of a frequency or a phase curve is
/// locked only in time.
std::vector<Point> withLockedOf(std::span<const Point> old, const Curve& stretch, const Note& note,
                                CurveId id) {
  std::vector<Point> points = stretch.copyOfPoints();
  for (Point locked : old) {
    if (locked.locked) {
      if (id == CurveId::Frequency || isPhaseCurve(id)) {
        locked.value = stretch.valueAt(locked.time, isPhaseCurve(id) ? 0 : note.cycle.frequency);
      }
      std::erase_if(points, [&](const Point& point) {
        return !point.locked && std::abs(point.time - locked.time) * note.sampleRate < 1;
      });
      points.insert(std::ranges::upper_bound(points, locked.time, {}, &Point::time), locked);
    }
  }
  return points;
}

}  // namespace

TimeRange timesOf(const Note& note, const PointIds& points) {
  const auto timeOf = [&](PointId id) { return pointOf(note, id).time; };
  const auto [first, last] = std::ranges::minmax(points, {}, timeOf);
  return {timeOf(first), timeOf(last)};
}

Note withPointsScaled(const Note& note, const PointIds& points, double factor) {
  PointLists lists = listsOf(note, points);
  std::vector<Index> pins;
  for (const auto [id, index] : points) {
    if (id == CurveId::Frequency) {
      pins.push_back(index);
    } else if (hasValues(id) && !isPhaseCurve(id)) {
      lists[id][index].value = std::min(kHighestGain, factor * lists[id][index].value);
    }
  }
  if (pins.size() > 1) {
    scaleStrayingPitch(
        std::span(lists[CurveId::Frequency]).subspan(pins.front(), pins.back() - pins.front() + 1), factor);
  }
  return withLists(note, lists);
}

Note withPointsStretched(const Note& note, const PointIds& points, Seconds pivot, double factor) {
  PointLists lists = listsOf(note, points);
  const auto stretchBy = [&](double tried) {
    for (const PointId id : points) {
      const Seconds time = pointOf(note, id).time;
      lists[id.curve][id.index].time = time + (tried - 1) * (time - pivot);
    }
    return std::ranges::all_of(
        lists, [&](const auto& list) { return keepsOrder(note, curveOf(note, list.first), list.second); });
  };
  stretchBy(allowedFactor(factor, stretchBy));
  for (auto& [id, list] : lists) {
    if (id == CurveId::Frequency || isPhaseCurve(id)) {
      restoreSlopes(curveOf(note, id), list);
    }
  }
  return withLists(note, lists);
}

Curve stretchOfCurve(const Curve& curve, TimeRange times, double outerSlope, Seconds leastGap) {
  std::vector<Point> points{{times.start, curve.valueAt(times.start, outerSlope)}};
  for (const Point& point : curve.points()) {
    if (point.time > times.start + leastGap && point.time < times.end - leastGap) {
      points.push_back({point.time, point.value});
    }
  }
  points.push_back({times.end, curve.valueAt(times.end, outerSlope)});
  return Curve(std::move(points), curve.shape());
}

bool takesShapeOf(const Curve& curve, TimeRange times) {
  return std::ranges::count_if(curve.points(),
                               [times](const Point& point) { return !times.contains(point.time); }) <= 2;
}

EditedGroup withStretchReplaced(const Note& note, CurveId id, const Curve& stretch) {
  if (stretch.empty()) {
    return {note, {}};
  }
  const Curve& curve = curveOf(note, id);
  const Seconds sample = 1.0 / note.sampleRate;
  const Index begin = curve.countUpTo(stretch[0].time - sample);
  const Index end = curve.countUpTo(stretch.points().back().time + sample);
  std::vector<Point> inside = withLockedOf(curve.points().subspan(begin, end - begin), stretch, note, id);
  std::vector<Point> points = curve.copyOfPoints();
  if (id == CurveId::Frequency) {
    shiftValues(inside, -std::round(inside.front().value - note.cyclesAt(inside.front().time)));
    if (begin > 0) {
      shiftValues(std::span(points).first(begin), shiftToJoin(note, inside.front(), curve[begin - 1]));
    }
    if (end < curve.size()) {
      shiftValues(std::span(points).subspan(end), shiftToJoin(note, inside.back(), curve[end]));
    }
  } else if (isPhaseCurve(id)) {
    shiftValues(inside, curve.valueAt(inside.front().time) - inside.front().value);
    shiftValues(std::span(points).subspan(end), inside.back().value - curve.valueAt(inside.back().time));
  }
  points.insert(points.erase(points.begin() + begin, points.begin() + end), inside.begin(), inside.end());

  // On a straight frequency curve the pitch would move in steps.
  const bool takesShape = takesShapeOf(curve, {inside.front().time, inside.back().time}) ||
                          (id == CurveId::Frequency && stretch.shape() == CurveShape::Smooth);
  const bool isAmplitude = id == CurveId::Amplitude || id == CurveId::LowerAmplitude;
  const bool hasShape = stretch.shape() == CurveShape::Exponential
                            ? isAmplitude
                            : stretch.size() > (curve.shape() == CurveShape::Exponential ? 1 : 2);
  const CurveShape shape = takesShape && hasShape ? stretch.shape() : curve.shape();
  EditedGroup edited{withCurve(note, id, Curve(std::move(points), shape)), {}};
  for (Index i = 0; i < std::ssize(inside); ++i) {
    edited.points.insert({id, begin + i});
  }
  return edited;
}

}  // namespace wavematch
