#include "core/match/curves/curve_refiner.h"

#include "core/dsp/cancellation.h"
#include "core/dsp/wide.h"
#include "core/model/decay_floor.h"

// The unknowns are each point's value (2i) and time (2i + 1). A change of time carries the value along
// the outer slope, or on the frequency curve the two would be all but the same change.
namespace wavematch {
namespace {

constexpr Index kBand = 8;  // A smooth piece depends on four points.

/// Normal equations with a banded matrix: row i holds its entries for the columns from i on.
struct Equations {
  std::vector<std::array<double, kBand>> matrix;
  std::vector<double> right;

  /// Leaves an unknown at zero.
  void freeze(Index unknown) {
    matrix[unknown] = {1};
    right[unknown] = 0;
    for (Index back = 1; back < kBand && back <= unknown; ++back) {
      matrix[unknown - back][back] = 0;
    }
  }

  /// By elimination, in place; the answer replaces `right`. Only the first `Width` entries of a row may be
  /// set.
  template <Index Width>
  void solve() {
    const Index size = std::ssize(right);
    matrix.resize(size + Width);  // So that the last rows need no loops of their own.
    right.resize(size + Width);
    for (Index row = 0; row < size; ++row) {
      if (!(matrix[row][0] > 1e-200)) {
        matrix[row] = {1};
        right[row] = 0;
      }
      const std::array<double, kBand> pivot = matrix[row];
      const double inverse = matrix[row][0] = 1 / pivot[0];
      const double known = right[row];
#pragma GCC unroll 8
      for (Index below = 1; below < Width; ++below) {
        const double factor = pivot[below] * inverse;
#pragma GCC unroll 8
        for (Index column = below; column < Width; ++column) {
          matrix[row + below][column - below] -= factor * pivot[column];
        }
        right[row + below] -= factor * known;
      }
    }
    std::fill(right.begin() + size, right.end(), 0.0);
    for (Index row = size - 1; row >= 0; --row) {
      double sum = right[row];
#pragma GCC unroll 8
      for (Index column = Width - 1; column > 0; --column) {
        sum -= matrix[row][column] * right[row + column];
      }
      right[row] = sum * matrix[row][0];
    }
  }
};

bool isCubic(const Curve& curve) {
  return curve.shape() == CurveShape::Smooth && curve.size() > 2;
}

/// As the curve's own, for a caller who knows that the answer is at least `known`.
Index countUpTo(const Curve& curve, Seconds time, Index known) {
  while (known < curve.size() && curve[known].time <= time) {
    ++known;
  }
  return known;
}

/// How a smooth curve's slope at a point changes with the unknowns of the three points that decide it.
struct SlopeGradient {
  Index firstPoint = 0;
  std::array<double, 6> byUnknown{};
};

/// Between the ends, the slope is a weighted harmonic mean of the secants to both sides.
SlopeGradient innerSlopeGradient(std::span<const Point> points, Index index, double outerSlope) {
  const Seconds widthBefore = points[index].time - points[index - 1].time;
  const Seconds widthAfter = points[index + 1].time - points[index].time;
  const double before = (points[index].value - points[index - 1].value) / widthBefore;
  const double after = (points[index + 1].value - points[index].value) / widthAfter;
  if (before * after <= 0) {
    return {index - 1};
  }
  const double weightBefore = 2 * widthAfter + widthBefore;
  const double weightAfter = widthAfter + 2 * widthBefore;
  const double total = weightBefore + weightAfter;
  const double inverse = 1 / (weightBefore * after + weightAfter * before);
  const double shareBefore = total * after * inverse;  // The slope over that secant.
  const double shareAfter = total * before * inverse;
  const double slope = shareBefore * before;
  const double byRiseBefore = square(shareBefore) * weightBefore / (total * widthBefore);
  const double byRiseAfter = square(shareAfter) * weightAfter / (total * widthAfter);
  const double byWidthBefore =
      slope / total * (3 - shareBefore - 2 * shareAfter) + byRiseBefore * (outerSlope - before);
  const double byWidthAfter =
      slope / total * (3 - 2 * shareBefore - shareAfter) + byRiseAfter * (outerSlope - after);
  return {index - 1,
          {-byRiseBefore, -byWidthBefore, byRiseBefore - byRiseAfter, byWidthBefore - byWidthAfter,
           byRiseAfter, byWidthAfter}};
}

SlopeGradient slopeGradient(std::span<const Point> points, Index index, double outerSlope) {
  if (index > 0 && index + 1 < std::ssize(points)) {
    return innerSlopeGradient(points, index, outerSlope);
  }
  SlopeGradient gradient{std::clamp<Index>(index - 1, 0, std::ssize(points) - 3)};
  const Index at = index - gradient.firstPoint;
  std::array<Point, 3> near{};
  for (Index i = 0; i < 3; ++i) {
    const Point& point = points[gradient.firstPoint + i];
    near[i] = {point.time - points[index].time, point.value - points[index].value};
  }
  const double slope = smoothSlope(near, at);
  const double valueStep =
      1e-7 * (std::abs(near[1].value - near[0].value) + std::abs(near[2].value - near[1].value)) + 1e-100;
  const Seconds timeStep = 1e-6 * std::min(near[1].time - near[0].time, near[2].time - near[1].time);
  for (Index i = 0; i < 3; ++i) {
    const Point kept = near[i];
    near[i].value += valueStep;
    gradient.byUnknown[2 * i] = (smoothSlope(near, at) - slope) / valueStep;
    near[i] = {kept.time + timeStep, kept.value + outerSlope * timeStep};
    gradient.byUnknown[2 * i + 1] = (smoothSlope(near, at) - slope) / timeStep;
    near[i] = kept;
  }
  return gradient;
}

/// A piece's weighted sums over its targets, in the fraction u of the piece.
struct Moments {
  std::array<std::array<double, 4>, 4> ofPowers{};  ///< Of uⁱ·uʲ.
  std::array<double, 4> ofResidual{};               ///< Of uⁱ times what the curve misses by.
};

Moments momentsOf(const CurveTargets& targets, CurvePiece piece, double scale, Index begin, Index end) {
  const Seconds* const times = targets.times.data();
  const double* const values = targets.values.data();
  const double* const weights = targets.weights.data();
  std::array<double, 7> sums{};
  Moments moments;
  for (Index i = begin; i < end; ++i) {
    const double u = (times[i] - piece.origin) * scale;
    const double miss = values[i] - piece.valueAt(times[i]);
    const std::array<double, 4> weighted{weights[i], weights[i] * u, weights[i] * u * u,
                                         weights[i] * u * (u * u)};
    for (Index power = 0; power < 4; ++power) {
      sums[power] += weighted[power];
      moments.ofResidual[power] += weighted[power] * miss;
    }
    for (Index power = 1; power < 4; ++power) {
      sums[3 + power] += weighted[power] * (u * u * u);
    }
  }
  for (Index i = 0; i < 4; ++i) {
    std::copy_n(sums.begin() + i, 4, moments.ofPowers[i].begin());
  }
  // The slope of uⁿ is n·uⁿ⁻¹ times `scale`.
  for (Index i = begin; i < end && !targets.slopes.empty(); ++i) {
    const double u = (times[i] - piece.origin) * scale;
    const std::array<double, 4> slopes{0, scale, 2 * scale * u, 3 * scale * u * u};
    for (Index row = 1; row < 4; ++row) {
      const double weighted = targets.slopeWeights[i] * slopes[row];
      moments.ofResidual[row] += weighted * (targets.slopes[i] - piece.slopeAt(times[i]));
      for (Index column = 0; column < 4; ++column) {
        moments.ofPowers[row][column] += weighted * slopes[column];
      }
    }
  }
  return moments;
}

/// On a piece, the curve's derivative by each unknown is a polynomial in u. A row holds one power's factors.
template <Index Powers>
using Jacobian = std::array<std::array<double, 2 * Powers>, Powers>;

/// By the unknowns of the piece's two points.
Jacobian<2> lineJacobian(const CurvePiece& piece, double outerSlope) {
  const double slope = piece.powers[1] - outerSlope;
  return {{{1, -slope, 0, 0}, {-1, slope, 1, -slope}}};
}

/// By the unknowns of points `from` − 1 to `from` + 2.
Jacobian<4> cubicJacobian(const CurvePiece& piece, Index from, std::span<const SlopeGradient> gradients,
                          double outerSlope) {
  using Cubic = std::array<double, 4>;
  constexpr std::array<Cubic, 2> kByValue{{{1, 0, -3, 2}, {0, 0, 3, -2}}};
  constexpr std::array<Cubic, 2> kBySlope{{{0, 1, -2, 1}, {0, 0, -1, 1}}};
  const double width = piece.end - piece.origin;
  const Cubic slope{piece.powers[1], 2 * piece.powers[2] * width, 3 * piece.powers[3] * width * width, 0};
  std::array<std::array<double, kBand>, 2> slopesByUnknown{};
  for (Index side = 0; side < 2; ++side) {
    const SlopeGradient& gradient = gradients[from + side];
    std::ranges::copy(gradient.byUnknown,
                      slopesByUnknown[side].begin() + 2 * (gradient.firstPoint - from + 1));
  }
  Jacobian<4> jacobian{};
  for (Index power = 0; power < 4; ++power) {
    const double byWidth = slope[0] * kBySlope[0][power] +
                           (slope[0] + slope[1] + slope[2]) * kBySlope[1][power] -
                           (power > 0 ? slope[power - 1] : 0);
    jacobian[power] = {0,
                       0,
                       kByValue[0][power],
                       outerSlope * kByValue[0][power] - slope[power] - byWidth,
                       kByValue[1][power],
                       outerSlope * kByValue[1][power] + byWidth,
                       0,
                       0};
    for (Index i = 0; i < kBand; ++i) {
      jacobian[power][i] +=
          width * (kBySlope[0][power] * slopesByUnknown[0][i] + kBySlope[1][power] * slopesByUnknown[1][i]);
    }
  }
  return jacobian;
}

template <Index Powers>
void addPiece(const Jacobian<Powers>& jacobian, const Moments& moments, Index firstUnknown, Equations& sum) {
  constexpr Index kUnknowns = 2 * Powers;
  Jacobian<Powers> weighted{};
  std::array<double, kUnknowns> right{};
  for (Index power = 0; power < Powers; ++power) {
    for (Index i = 0; i < kUnknowns; ++i) {
      right[i] += jacobian[power][i] * moments.ofResidual[power];
      for (Index other = 0; other < Powers; ++other) {
        weighted[power][i] += moments.ofPowers[power][other] * jacobian[other][i];
      }
    }
  }
#pragma GCC unroll 8
  for (Index row = 0; row < kUnknowns; ++row) {
    sum.right[firstUnknown + row] += right[row];
    std::array<double, kUnknowns> products{};
    for (Index power = 0; power < Powers; ++power) {
      for (Index column = 0; column < kUnknowns; ++column) {
        products[column] += jacobian[power][row] * weighted[power][column];
      }
    }
    for (Index column = row; column < kUnknowns; ++column) {
      sum.matrix[firstUnknown + row][column - row] += products[column];
    }
  }
}

/// An exponential piece is no polynomial, so its targets enter one by one.
void addFall(const CurveTargets& targets, const CurvePiece& piece, Index begin, Index end, Index firstUnknown,
             Equations& sum) {
  const double first = piece.powers[0];
  const double offset = kDecayFloor * first;
  const Seconds width = piece.end - piece.origin;
  const double last = (first + offset) * std::exp(piece.rate * width);
  for (Index i = begin; i < end; ++i) {
    const double u = (targets.times[i] - piece.origin) / width;
    const double level = (first + offset) * std::exp(piece.rate * width * u);
    const double slope = piece.rate * level;
    const std::array<double, 4> byUnknown{level * ((1 - u) / first + u * kDecayFloor / last) - kDecayFloor,
                                          -slope * (1 - u), level * u / last, -slope * u};
    for (Index row = 0; row < 4; ++row) {
      const double weighted = targets.weights[i] * byUnknown[row];
      sum.right[firstUnknown + row] += weighted * (targets.values[i] - level + offset);
      for (Index column = row; column < 4; ++column) {
        sum.matrix[firstUnknown + row][column - row] += weighted * byUnknown[column];
      }
    }
  }
}

/// Builds the normal equations piece by piece, so the targets enter only through their moments.
WAVEMATCH_WIDE Equations equationsOf(const Curve& curve, const CurveTargets& targets) {
  std::vector<SlopeGradient> gradients(isCubic(curve) ? curve.size() : 0);
  for (Index i = 0; i < std::ssize(gradients); ++i) {
    gradients[i] = slopeGradient(curve.points(), i, targets.outerSlope);
  }
  // With room for the unknowns that the end pieces would reach beyond the curve.
  const Index size = 2 * curve.size();
  Equations padded{std::vector<std::array<double, kBand>>(size + kBand + 2),
                   std::vector<double>(size + kBand + 2)};
  Index next = 0;
  curve.forEachPiece(targets.times, targets.outerSlope, [&](const CurvePiece& piece, Index begin, Index end) {
    next = countUpTo(curve, targets.times[begin], next);
    const bool outer = next == 0 || next == curve.size();
    const Index from = std::max<Index>(next - 1, 0);
    if (piece.rate != 0) {
      addFall(targets, piece, begin, end, 2 * from + 2, padded);
      return;
    }
    const Moments moments = momentsOf(targets, piece, outer ? 0 : 1 / (piece.end - piece.origin), begin, end);
    if (outer) {
      addPiece<1>({{{1, 0}}}, moments, 2 * from + 2, padded);
    } else if (gradients.empty()) {
      addPiece<2>(lineJacobian(piece, targets.outerSlope), moments, 2 * from + 2, padded);
    } else {
      addPiece<4>(cubicJacobian(piece, from, gradients, targets.outerSlope), moments, 2 * from, padded);
    }
  });
  return {{padded.matrix.begin() + 2, padded.matrix.begin() + 2 + size},
          {padded.right.begin() + 2, padded.right.begin() + 2 + size}};
}

WAVEMATCH_WIDE void solve(Equations& equations, bool cubic) {
  cubic ? equations.solve<kBand>() : equations.solve<kBand / 2>();
}

/// How far a point may move in one step: under half way to a neighbour, which may come to meet it.
TimeRange reachOf(const Curve& curve, Index index, const CurveTargets& targets) {
  const Seconds time = curve[index].time;
  TimeRange reach{targets.range.start - time, targets.range.end - time};
  if (index > 0) {
    reach.start = std::max(reach.start, 0.48 * (curve[index - 1].time + targets.leastGap() - time));
  }
  if (index + 1 < curve.size()) {
    reach.end = std::min(reach.end, 0.48 * (curve[index + 1].time - targets.leastGap() - time));
  }
  return {std::min(reach.start, 0.0), std::max(reach.end, 0.0)};
}

/// The lowest and highest of some targets, without the outer slope.
struct Bounds {
  double low = 1e300;
  double high = -1e300;
};

/// Where each point's value may go: not far beyond the targets beside it. A point that few targets
/// see could otherwise become a spike between them.
std::vector<Bounds> valueBounds(const Curve& curve, const CurveTargets& targets) {
  std::vector<Bounds> gaps(curve.size() + 1);
  Index next = 0;
  curve.forEachPiece(targets.times, 0, [&](const CurvePiece&, Index begin, Index end) {
    double low = 1e300;
    double high = -1e300;
#pragma omp simd reduction(min : low) reduction(max : high)
    for (Index i = begin; i < end; ++i) {
      const double value = targets.values[i] - targets.outerSlope * targets.times[i];
      low = value < low ? value : low;
      high = value > high ? value : high;
    }
    next = countUpTo(curve, targets.times[begin], next);
    gaps[next] = {low, high};
  });
  std::vector<Bounds> bounds;
  bounds.reserve(curve.size());
  for (Index i = 0; i < curve.size(); ++i) {
    const double present = curve[i].value - targets.outerSlope * curve[i].time;
    const double low = std::min(gaps[i].low, gaps[i + 1].low);
    const double high = std::max(gaps[i].high, gaps[i + 1].high);
    const double margin = std::max(0.0, high - low) / 2;
    bounds.push_back({std::min(present, low - margin), std::max(present, high + margin)});
  }
  return bounds;
}

/// On an exponential curve a value steps down in decibels, so that it does not leap to silence.
double changeOfValue(const Curve& curve, Index index, double step) {
  const double value = curve[index].value;
  return curve.shape() == CurveShape::Exponential && step < 0 && value > 0 ? value * std::expm1(step / value)
                                                                           : step;
}

Curve stepped(const Curve& curve, const CurveTargets& targets, const std::vector<Bounds>& bounds,
              Equations equations, double damping, double error) {
  for (Index i = 0; i < curve.size(); ++i) {
    const TimeRange reach = reachOf(curve, i, targets);
    const Seconds room = equations.right[2 * i + 1] > 0 ? reach.end : -reach.start;
    equations.matrix[2 * i][0] *= 1 + 0.1 * damping;
    // A point on a straight stretch has no stiffness in time, and would leap.
    equations.matrix[2 * i + 1][0] +=
        damping * (equations.matrix[2 * i + 1][0] + 4 * error / curve.size() / square(room + 1e-9));
    if (curve[i].locked || (curve[i].value <= targets.lowest && equations.right[2 * i] < 0)) {
      equations.freeze(2 * i);
    }
    if (curve[i].locked) {
      equations.freeze(2 * i + 1);
    }
  }
  vectorised<solve>(equations, isCubic(curve));
  std::vector<Point> points = curve.copyOfPoints();
  for (Index i = 0; i < curve.size(); ++i) {
    if (!std::isfinite(equations.right[2 * i] + equations.right[2 * i + 1])) {
      return curve;
    }
    if (!points[i].locked) {
      const TimeRange reach = reachOf(curve, i, targets);
      const Seconds step = std::clamp(equations.right[2 * i + 1], reach.start, reach.end);
      const double level = points[i].value - targets.outerSlope * points[i].time +
                           changeOfValue(curve, i, equations.right[2 * i]);
      points[i].time += step;
      points[i].value = std::max(targets.lowest, std::clamp(level, bounds[i].low, bounds[i].high) +
                                                     targets.outerSlope * points[i].time);
    }
    if (targets.outerSlope != 0 && i > 0 && points[i].value <= points[i - 1].value) {
      return curve;
    }
  }
  return Curve(std::move(points), curve.shape());
}

}  // namespace

Curve refinedCurve(const Curve& curve, const CurveTargets& targets, int steps) {
  Curve best = curve;
  double error = targets.errorOf(best);
  double damping = 0.03;
  const std::vector<Bounds> bounds = valueBounds(curve, targets);
  for (int step = 0; step < steps && !best.empty() && error > 0; ++step) {
    throwIfCancelled();
    const Equations equations = vectorised<equationsOf>(best, targets);
    const double before = error;
    for (int attempt = 0; attempt < 5 && error == before; ++attempt) {
      Curve trial = stepped(best, targets, bounds, equations, damping, error);
      const double trialError = targets.errorOf(trial);
      damping = trialError < error ? std::max(damping / 4, 1e-4) : 6 * damping;
      if (trialError < error) {
        best = std::move(trial);
        error = trialError;
      }
    }
    if (error > 0.998 * before) {
      break;
    }
  }
  return best;
}

}  // namespace wavematch
