#include "core/model/curve_points.h"

#include <numeric>

namespace wavematch {
namespace {

constexpr Seconds kClosestPoints = 1e-5;
constexpr int kPartsOfSmoothPiece = 4;

}  // namespace

std::vector<Point> pointsWithTimes(const Curve& curve, std::span<const Seconds> times, double outerSlope) {
  std::vector<Point> points;
  Index next = 0;
  for (const Seconds time : times) {
    for (; next < curve.size() && curve[next].time < time + kClosestPoints; ++next) {
      points.push_back(curve[next]);
    }
    if (points.empty() || time > points.back().time + kClosestPoints) {
      points.push_back({time, curve.valueAt(time, outerSlope)});
    }
  }
  points.insert(points.end(), curve.points().begin() + next, curve.points().end());
  return points;
}

Curve withPointsAt(const Curve& curve, std::span<const Seconds> times, double outerSlope) {
  std::vector<Seconds> wanted(times.begin(), times.end());
  if (curve.shape() == CurveShape::Smooth && curve.size() > 2 && !times.empty()) {
    for (const Seconds end : {times.front(), times.back()}) {
      const Index next = curve.countUpTo(end);
      for (Index i = std::max<Index>(1, next - 1); i <= std::min(next + 1, curve.size() - 1); ++i) {
        for (int part = 1; part < kPartsOfSmoothPiece; ++part) {
          wanted.push_back(
              std::lerp(curve[i - 1].time, curve[i].time, static_cast<double>(part) / kPartsOfSmoothPiece));
        }
      }
    }
    std::ranges::sort(wanted);
  }
  // A smooth curve of two points is a straight line.
  const bool straight = curve.size() <= 2 && curve.shape() == CurveShape::Smooth;
  return Curve(pointsWithTimes(curve, wanted, outerSlope), straight ? CurveShape::Linear : curve.shape());
}

std::vector<Seconds> probesOver(TimeRange range, Index count) {
  std::vector<Seconds> times(count);
  for (Index i = 0; i < count; ++i) {
    times[i] = range.start + (i + 0.5) * range.length() / count;
  }
  return times;
}

std::vector<Index> probesByWeight(std::vector<double> weights, Index count) {
  std::inclusive_scan(weights.begin(), weights.end(), weights.begin());
  std::vector<Index> indices(count);
  std::ranges::transform(probesOver({0, weights.back()}, count), indices.begin(), [&](double sum) {
    return std::ranges::lower_bound(weights, sum) - weights.begin();
  });
  return indices;
}

std::vector<Seconds> pointTimesOf(const Curve& curve) {
  std::vector<Seconds> times(curve.size());
  std::ranges::transform(curve.points(), times.begin(), &Point::time);
  return times;
}

Curve withCourseOfGain(const Curve& level, const Curve& nepers) {
  std::vector<Point> points = pointsWithTimes(level, pointTimesOf(nepers));
  for (Point& point : points) {
    point.value = limitedLevel(point.value * std::exp(nepers.valueAt(point.time)));
  }
  return Curve(std::move(points), level.shape());
}

}  // namespace wavematch
