#include "core/model/curve.h"

#include <limits>
#include <stdexcept>
#include "core/model/common_ends.h"
#include "core/model/decay_floor.h"

namespace wavematch {
namespace {

constexpr Seconds kForever = std::numeric_limits<double>::infinity();

double secant(const Point& from, const Point& to) {
  return (to.value - from.value) / (to.time - from.time);
}

/// The three-point estimate at an end, limited so that the curve stays monotone.
double endSlope(const Point& end, const Point& next, const Point& beyond) {
  const double nearWidth = std::abs(next.time - end.time);
  const double farWidth = std::abs(beyond.time - next.time);
  const double nearSlope = secant(end, next);
  const double farSlope = secant(next, beyond);
  const double slope =
      ((2 * nearWidth + farWidth) * nearSlope - nearWidth * farSlope) / (nearWidth + farWidth);
  if (slope * nearSlope <= 0) {
    return 0;
  }
  return nearSlope * farSlope <= 0 && std::abs(slope) > 3 * std::abs(nearSlope) ? 3 * nearSlope : slope;
}

CurvePiece fallingPiece(const Point& from, const Point& to) {
  const double ratio = (to.value / from.value + kDecayFloor) / (1 + kDecayFloor);
  const double rate = std::log(ratio) / (to.time - from.time);
  return {from.time, to.time, {from.value, from.value * (1 + kDecayFloor) * rate}, rate};
}

}  // namespace

double smoothSlope(std::span<const Point> points, Index index) {
  const Index last = std::ssize(points) - 1;
  if (last == 1) {
    return secant(points[0], points[1]);
  }
  if (index == 0) {
    return endSlope(points[0], points[1], points[2]);
  }
  if (index == last) {
    return endSlope(points[last], points[last - 1], points[last - 2]);
  }
  const double before = secant(points[index - 1], points[index]);
  const double after = secant(points[index], points[index + 1]);
  if (before * after <= 0) {
    return 0;
  }
  const double widthBefore = points[index].time - points[index - 1].time;
  const double widthAfter = points[index + 1].time - points[index].time;
  const double weightBefore = 2 * widthAfter + widthBefore;
  const double weightAfter = widthAfter + 2 * widthBefore;
  return (weightBefore + weightAfter) * before * after / (weightBefore * after + weightAfter * before);
}

CurvePiece hermitePiece(const Point& from, const Point& to, double fromSlope, double toSlope) {
  const double width = to.time - from.time;
  const double slope = secant(from, to);
  const double bend = (fromSlope + toSlope - 2 * slope) / width;
  return {from.time, to.time, {from.value, fromSlope, (slope - fromSlope) / width - bend, bend / width}};
}

CurvePiece pieceBefore(std::span<const Point> points, CurveShape shape, Index next, double outerSlope) {
  if (points.empty()) {
    return {0, kForever, {0, outerSlope}};
  }
  if (next == 0) {
    return {points.front().time, points.front().time, {points.front().value, outerSlope}};
  }
  const Point& from = points[next - 1];
  if (next == std::ssize(points)) {
    return {from.time, kForever, {from.value, outerSlope}};
  }
  if (shape == CurveShape::Exponential && points[next].value < from.value && points[next].value >= 0) {
    return fallingPiece(from, points[next]);
  }
  if (shape != CurveShape::Smooth) {
    return {from.time, points[next].time, {from.value, secant(from, points[next])}};
  }
  return hermitePiece(from, points[next], smoothSlope(points, next - 1), smoothSlope(points, next));
}

Curve::Curve(std::vector<Point> points, CurveShape shape) : shape_(shape) {
  for (Index i = 0; i < std::ssize(points); ++i) {
    if (!std::isfinite(points[i].time) || !std::isfinite(points[i].value)) {
      throw std::invalid_argument("a point is not a finite number");
    }
    if (i > 0 && points[i].time <= points[i - 1].time) {
      throw std::invalid_argument("the times of the points must rise");
    }
  }
  points_ = std::make_shared<const std::vector<Point>>(std::move(points));
}

Index Curve::countUpTo(Seconds time) const {
  const auto all = points();
  // A search without branches: the renderer asks for hundreds of curves in turn, and none is predictable.
  Index first = 0;
  Index count = std::ssize(all);
  for (; count > 1; count -= count / 2) {
    first += static_cast<Index>(all[first + count / 2 - 1].time <= time) * (count / 2);
  }
  return first + (count == 1 && all[first].time <= time ? 1 : 0);
}

CurvePiece Curve::pieceAt(Seconds time, double outerSlope) const {
  return pieceBefore(points(), shape_, countUpTo(time), outerSlope);
}

void Curve::sample(std::span<const Seconds> times, std::span<double> values, double outerSlope) const {
  forEachPiece(times, outerSlope, [&](CurvePiece piece, Index begin, Index end) {
    for (Index i = begin; i < end; ++i) {
      values[i] = piece.valueAt(times[i]);
    }
  });
}

std::vector<double> Curve::sampled(std::span<const Seconds> times, double outerSlope) const {
  std::vector<double> values(times.size());
  sample(times, values, outerSlope);
  return values;
}

bool Curve::operator==(const Curve& other) const {
  return shape_ == other.shape_ && (points_ == other.points_ || std::ranges::equal(points(), other.points()));
}

Curve inverseOf(const Curve& curve, double scale) {
  std::vector<Point> points;
  for (const Point& point : curve.points()) {
    points.push_back({point.value, point.time * scale});
  }
  return Curve(std::move(points));
}

TimeRange rangeOfChange(const Curve& before, const Curve& after) {
  if (before == after) {
    return {};
  }
  if (before.shape() != after.shape()) {
    return {-kForever, kForever};
  }
  const auto [leading, trailing] = commonEndsOf(before.points(), after.points());
  const Index reach = before.shape() == CurveShape::Smooth ? 2 : 1;
  return {leading >= reach ? before[leading - reach].time : -kForever,
          trailing >= reach ? before[before.size() - trailing + reach - 1].time : kForever};
}

}  // namespace wavematch
