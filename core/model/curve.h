#pragma once

#include <array>
#include <cstdint>
#include <memory>
#include <span>
#include <vector>

#include "core/dsp/units.h"

namespace wavematch {

struct Point {
  Seconds time = 0;
  double value = 0;
  bool locked = false;  ///< Automatic fitting leaves it as it is.

  bool operator==(const Point&) const = default;
};

enum class CurveShape : std::uint8_t {
  Linear,
  Smooth,       ///< The monotone cubic, PCHIP (Fritsch and Butland 1984).
  Exponential,  ///< Straight where it rises, and straight in decibels where it falls. Only for the amplitude.
};

/// One stretch of a curve: a polynomial, or an exponential fall.
struct CurvePiece {
  Seconds origin = 0;
  Seconds end = 0;  ///< Infinite for the last piece.
  std::array<double, 4> powers{};
  /// If not zero, the slope begins at `powers[1]` and changes by so many nepers a second.
  double rate = 0;

  double valueAt(Seconds time) const {
    const double u = time - origin;
    return rate != 0 ? std::max(0.0, powers[0] + powers[1] / rate * std::expm1(rate * u))
                     : powers[0] + u * (powers[1] + u * (powers[2] + u * powers[3]));
  }
  double slopeAt(Seconds time) const {
    const double u = time - origin;
    return rate != 0 ? powers[1] * std::exp(rate * u) : powers[1] + u * (2 * powers[2] + u * 3 * powers[3]);
  }
};

/// The PCHIP slope at point `index` of at least two.
double smoothSlope(std::span<const Point> points, Index index);

/// The cubic from one point to the next with the given slopes.
CurvePiece hermitePiece(const Point& from, const Point& to, double fromSlope, double toSlope);

/// The piece of a curve through `points` that ends at point `next`, which may be one past the last.
CurvePiece pieceBefore(std::span<const Point> points, CurveShape shape, Index next, double outerSlope);

/// An immutable function of time through points. Copies share their points.
///
/// Beyond the end points it runs on at `outerSlope`, which is zero for all but the frequency curve.
/// With no points it is `outerSlope` × time. Evaluation never allocates.
class Curve {
 public:
  Curve() = default;
  /// Throws std::invalid_argument unless all numbers are finite and the times rise strictly.
  explicit Curve(std::vector<Point> points, CurveShape shape = CurveShape::Linear);

  static Curve constant(double value) { return Curve({{0, value}}); }

  std::span<const Point> points() const { return points_ ? *points_ : std::span<const Point>(); }
  std::vector<Point> copyOfPoints() const { return {points().begin(), points().end()}; }
  const Point& operator[](Index index) const { return (*points_)[index]; }
  Index size() const { return std::ssize(points()); }
  bool empty() const { return size() == 0; }
  CurveShape shape() const { return shape_; }

  /// How many points lie at or before `time`.
  Index countUpTo(Seconds time) const;
  CurvePiece pieceAt(Seconds time, double outerSlope = 0) const;
  double valueAt(Seconds time, double outerSlope = 0) const {
    return pieceAt(time, outerSlope).valueAt(time);
  }

  /// As `countUpTo`, but with no search if that is `bookmark`, which is then set to it. Any bookmark will do.
  Index seek(Seconds time, std::uint16_t& bookmark) const {
    const auto all = points();
    Index count = bookmark;
    if (count > std::ssize(all) || (count > 0 && time < all[count - 1].time) ||
        (count < std::ssize(all) && all[count].time <= time)) {
      count = countUpTo(time);
      bookmark = static_cast<std::uint16_t>(count);
    }
    return count;
  }
  CurvePiece pieceNear(Seconds time, std::uint16_t& bookmark) const {
    return pieceBefore(points(), shape_, seek(time, bookmark), 0);
  }

  /// Calls `visit(piece, begin, end)` for each run of the rising `times` that lies on one piece.
  template <typename Visit>
  void forEachPiece(std::span<const Seconds> times, double outerSlope, Visit visit) const {
    Index next = -1;
    for (auto begin = times.begin(); begin != times.end();) {
      // Most often it is the piece after the last, which needs no search.
      const bool follows = next >= 0 && (next + 1 >= size() || *begin < (*this)[next + 1].time);
      next = follows ? std::min(next + 1, size()) : countUpTo(*begin);
      const CurvePiece piece = pieceBefore(points(), shape_, next, outerSlope);
      const auto end = times.back() < piece.end ? times.end() : firstFrom(piece.end, begin + 1, times.end());
      visit(piece, begin - times.begin(), end - times.begin());
      begin = end;
    }
  }

  /// The values at the rising `times`.
  void sample(std::span<const Seconds> times, std::span<double> values, double outerSlope = 0) const;
  std::vector<double> sampled(std::span<const Seconds> times, double outerSlope = 0) const;

  bool operator==(const Curve& other) const;

 private:
  /// As std::lower_bound, but quick where the answer lies near the beginning.
  template <typename Iterator>
  static Iterator firstFrom(Seconds time, Iterator begin, Iterator end) {
    constexpr Index kNear = 8;
    Index stride = kNear;
    for (; end - begin > stride && begin[stride - 1] < time; stride *= 2) {
      begin += stride;
    }
    end = begin + std::min<Index>(stride, end - begin);
    return stride > 2 * kNear
               ? std::lower_bound(begin, end, time)
               : begin + std::count_if(begin, end, [time](Seconds other) { return other < time; });
  }

  std::shared_ptr<const std::vector<Point>> points_;
  CurveShape shape_ = CurveShape::Linear;
};

/// The curve with `change(point)` as each point's value.
template <typename Change>
Curve withValues(const Curve& curve, Change change) {
  std::vector<Point> points = curve.copyOfPoints();
  for (Point& point : points) {
    point.value = change(point);
  }
  return Curve(std::move(points), curve.shape());
}

/// The curve with `change` applied to each point's value.
template <typename Change>
Curve mapped(const Curve& curve, Change change) {
  return withValues(curve, [&change](const Point& point) { return change(point.value); });
}

/// A rising curve the other way round, its times multiplied by `scale`: frames against cycles, say.
Curve inverseOf(const Curve& curve, double scale);

/// The times outside which two curves have equal values; empty if they are the same curve.
TimeRange rangeOfChange(const Curve& before, const Curve& after);

}  // namespace wavematch
