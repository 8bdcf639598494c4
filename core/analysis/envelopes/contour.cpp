#include "core/analysis/envelopes/contour.h"
#include "core/model/curve_peak.h"

namespace wavematch {
namespace {

constexpr Frames kMostPoints = 120000;
constexpr Seconds kCut = 0.003;  // A cut is abrupt, but no click.

Curve curveOf(std::span<const float> values, int sampleRate) {
  const Frames last = std::ssize(values) - 1;
  const Frames step = std::max<Frames>(sampleRate / 5000, 1 + last / kMostPoints);
  std::vector<Point> points;
  for (Frames frame = 0; frame < last + step; frame += step) {
    points.push_back(
        {static_cast<double>(std::min(frame, last)) / sampleRate, values[std::min(frame, last)]});
  }
  return Curve(std::move(points));
}

Seconds firstTimeAt(const Curve& curve, double level) {
  return std::ranges::find_if(curve.points(), [level](const Point& point) { return point.value >= level; })
      ->time;
}

Seconds lastTimeAt(const Curve& curve, double level) {
  return std::find_if(curve.points().rbegin(), curve.points().rend(),
                      [level](const Point& point) { return point.value >= level; })
      ->time;
}

Curve reshapedSide(const Curve& curve, TimeRange kept, const Reshaping& reshaping, Seconds duration) {
  const Seconds length = curve.points().back().time;
  const double pace = reshaping.stretch && length > 0 ? duration / length : 1;
  std::vector<Point> points;
  for (const Point& point : curve.points()) {
    const double inside = std::min(point.time - kept.start, kept.end - point.time) / kCut + 1;
    if (pace * point.time <= duration) {
      points.push_back({pace * point.time, std::clamp(inside, 0.0, 1.0) * point.value});
    }
  }
  if (points.back().time + 2 * kCut < duration) {
    points.push_back({points.back().time + kCut, 0});
    points.push_back({duration, 0});
  }
  if (reshaping.reverse) {
    std::ranges::reverse(points);
    for (Point& point : points) {
      point.time = duration - point.time;
    }
  }
  return Curve(std::move(points));
}

double decayRateOf(const Curve& curve) {
  const Point peak = peakPointOf(curve);
  const double floor = peak.value * gainOfDecibels(-30);
  const Seconds end = lastTimeAt(curve, floor);
  const Seconds middle = (peak.time + end) / 2;
  double product = 0;
  double spread = 0;
  constexpr int kSteps = 2000;
  for (int i = 0; i <= kSteps; ++i) {
    const Seconds time = std::lerp(peak.time, end, static_cast<double>(i) / kSteps);
    product += (time - middle) * decibelsOfGain(std::max(curve.valueAt(time), floor) / peak.value);
    spread += square(time - middle);
  }
  return spread > 0 ? -product / spread : 0;
}

}  // namespace

Contour contourOf(const Envelope& envelope, int sampleRate) {
  return {curveOf(envelope.upper, sampleRate),
          envelope.lower.empty() ? std::nullopt : std::optional(curveOf(envelope.lower, sampleRate))};
}

Contour reshaped(const Contour& contour, const Reshaping& reshaping, Seconds duration) {
  const double peak = peakPointOf(contour.upper).value;
  const TimeRange kept{reshaping.cutAttack ? firstTimeAt(contour.upper, 0.9 * peak) : -1,
                       reshaping.cutDecay ? lastTimeAt(contour.upper, 0.5 * peak) : 1e9};
  Contour result{reshapedSide(contour.upper, kept, reshaping, duration)};
  if (contour.lower) {
    result.lower = reshapedSide(*contour.lower, kept, reshaping, duration);
  }
  return result;
}

std::vector<Reading> readingsOf(const Curve& curve) {
  const Point peak = peakPointOf(curve);
  if (peak.value == 0) {
    return {};
  }
  return {{"attack time", firstTimeAt(curve, 0.9 * peak.value) - firstTimeAt(curve, 0.1 * peak.value), "s"},
          {"peak time", peak.time, "s"},
          {"decay rate", decayRateOf(curve), "dB/s"}};
}

}  // namespace wavematch
