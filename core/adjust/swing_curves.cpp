#include "core/adjust/swing_curves.h"

#include "core/model/curve_peak.h"

namespace wavematch {
namespace {

constexpr double kFloorOfSwing = 0.02;  // Of a curve's peak, so that a dip to zero has a logarithm.
constexpr double kLeastPitchKept = 0.25;
constexpr double kPointsInPitchSwing = 8;  // In a period. A straight curve gets twice as many.
constexpr Seconds kNearestNewPoint = 0.004;

}  // namespace

Trace logTraceOf(const Curve& level, Seconds duration) {
  const double floor = kFloorOfSwing * std::abs(peakValueOf(level)) + 1e-100;
  return Trace::of(duration, [&](Seconds time) { return std::log(std::abs(level.valueAt(time)) + floor); });
}

std::vector<Seconds> timesOfTurns(const Trace& angles, TimeRange range, Radians step) {
  std::vector<Seconds> times{range.start};
  constexpr Seconds kProbe = 0.002;
  const Index probes = nearestWhole(range.length() / kProbe);
  Radians next = angles.at(range.start) + step;
  for (Index i = 1; i + 1 < probes; ++i) {
    if (const Seconds time = range.start + i * kProbe; angles.at(time) >= next) {
      times.push_back(time);
      next += step;
    }
  }
  times.push_back(range.end);
  return times;
}

Curve resampledCurve(const Curve& curve, std::span<const Seconds> times, double outerSlope) {
  const Curve both = withPointsAt(curve, times, outerSlope);
  std::vector<Point> points = both.copyOfPoints();
  std::erase_if(points, [&](const Point& point) {
    const auto next = std::ranges::lower_bound(times, point.time - kNearestNewPoint / 100);
    return !point.locked && next != times.begin() && next != times.end() &&
           *next > point.time + kNearestNewPoint / 100;
  });
  return Curve(std::move(points), both.shape());
}

Curve withCyclesAdded(const Curve& frequency, const std::function<Cycles(Seconds)>& changeAt) {
  std::optional<Point> before;
  Cycles last = 0;
  return withValues(frequency, [&](const Point& point) {
    const Cycles wanted = point.value + changeAt(point.time);
    last = before ? std::max({wanted, last + kLeastPitchKept * (point.value - before->value),
                              std::nextafter(last, last + 1)})
                  : wanted;
    before = point;
    return last;
  });
}

Curve withRoomForSwing(const Note& note, const Trace& angles, TimeRange range) {
  const bool smooth = note.frequency.size() <= 2 || note.frequency.shape() == CurveShape::Smooth;
  const Curve pinned = withPointsAt(note.frequency, std::array{0.0, note.duration()}, note.cycle.frequency);
  const Curve dense =
      resampledCurve(pinned, timesOfTurns(angles, range, kTwoPi / (kPointsInPitchSwing * (smooth ? 1 : 2))),
                     note.cycle.frequency);
  return Curve(dense.copyOfPoints(), smooth ? CurveShape::Smooth : CurveShape::Linear);
}

bool canSwing(const Curve& curve, Hertz rate, TimeRange range) {
  constexpr Index kPoints = 4;
  for (Index i = kPoints; i < curve.size(); ++i) {
    if ((curve[i].time - curve[i - kPoints].time) * rate < kPoints - 1 &&
        range.contains(curve[i - kPoints / 2].time)) {
      return true;
    }
  }
  return false;
}

}  // namespace wavematch
