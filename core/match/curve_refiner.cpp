#include "core/match/curve_refiner.h"

#include <Eigen/Core>

#include "core/dsp/cancellation.h"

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

  /// By elimination, in place; the answer replaces `right`.
  void solve() {
    const Index size = std::ssize(right);
    for (Index row = 0; row < size; ++row) {
      if (!(matrix[row][0] > 1e-200)) {
        matrix[row] = {1};
        right[row] = 0;
      }
      const double inverse = 1 / matrix[row][0];
      for (Index below = 1; below < kBand && row + below < size; ++below) {
        const double factor = matrix[row][below] * inverse;
        for (Index column = below; column < kBand; ++column) {
          matrix[row + below][column - below] -= factor * matrix[row][column];
        }
        right[row + below] -= factor * right[row];
      }
    }
    for (Index row = size - 1; row >= 0; --row) {
      for (Index column = 1; column < kBand && row + column < size; ++column) {
        right[row] -= matrix[row][column] * right[row + column];
      }
      right[row] /= matrix[row][0];
    }
  }
};

/// How a smooth curve's slope at a point changes with the unknowns of the three points that decide it.
struct SlopeGradient {
  Index firstPoint = 0;
  std::array<double, 6> byUnknown{};
};

SlopeGradient slopeGradient(std::span<const Point> points, Index index, double outerSlope) {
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

/// Builds the normal equations piece by piece. On a piece, the curve's derivative by each unknown is a
/// cubic in the fraction u, so the targets enter only through their moments in u.
class Linearisation {
 public:
  Linearisation(const Curve& curve, const CurveTargets& targets)
      : curve_(&curve), targets_(&targets), smooth_(curve.shape() == CurveShape::Smooth && curve.size() > 2) {
    for (Index i = 0; smooth_ && i < curve.size(); ++i) {
      gradients_.push_back(slopeGradient(curve.points(), i, targets.outerSlope));
    }
  }

  Equations equations() const {
    // With room for the unknowns that the end pieces would reach beyond the curve.
    const Index size = 2 * curve_->size();
    Equations padded{std::vector<std::array<double, kBand>>(size + kBand + 2),
                     std::vector<double>(size + kBand + 2)};

    curve_->forEachPiece(targets_->times, targets_->outerSlope,
                         [&](const CurvePiece& piece, Index begin, Index end) {
                           Index from = curve_->countUpTo(targets_->times[begin]) - 1;
                           const bool outer = from < 0 || from + 1 == curve_->size();
                           from = std::max<Index>(from, 0);
                           Jacobian jacobian = Jacobian::Zero();
                           jacobian(0, 2) = 1;
                           addPiece(outer ? jacobian : jacobianOf(piece, from), piece,
                                    outer ? 0 : 1 / (piece.end - piece.origin), begin, end, 2 * from, padded);
                         });
    return {{padded.matrix.begin() + 2, padded.matrix.begin() + 2 + size},
            {padded.right.begin() + 2, padded.right.begin() + 2 + size}};
  }

 private:
  using Cubic = Eigen::Vector4d;
  using Jacobian = Eigen::Matrix<double, 4, kBand>;  // By the unknowns of points from − 1 to from + 2.

  Jacobian jacobianOf(const CurvePiece& piece, Index from) const {
    const double width = piece.end - piece.origin;
    const Cubic slope(piece.powers[1], 2 * piece.powers[2] * width, 3 * piece.powers[3] * width * width, 0);
    const Cubic slopeTimesU(0, slope[0], slope[1], slope[2]);
    Jacobian jacobian = Jacobian::Zero();
    jacobian.col(2) = smooth_ ? Cubic(1, 0, -3, 2) : Cubic(1, -1, 0, 0);
    jacobian.col(4) = Cubic(1, 0, 0, 0) - jacobian.col(2);
    jacobian.col(3) = slopeTimesU - slope + targets_->outerSlope * jacobian.col(2);
    jacobian.col(5) = targets_->outerSlope * jacobian.col(4) - slopeTimesU;
    if (smooth_) {
      const std::array<Cubic, 2> bySlope{Cubic(0, 1, -2, 1), Cubic(0, 0, -1, 1)};
      const Cubic byWidth = slope[0] * bySlope[0] + slope.sum() * bySlope[1];
      jacobian.col(3) -= byWidth;
      jacobian.col(5) += byWidth;
      for (Index side = 0; side < 2; ++side) {
        const SlopeGradient& gradient = gradients_[from + side];
        for (Index i = 0; i < 6; ++i) {
          jacobian.col(2 * (gradient.firstPoint - from + 1) + i) +=
              width * gradient.byUnknown[i] * bySlope[side];
        }
      }
    }
    return jacobian;
  }

  /// The slope of uⁿ is n·uⁿ⁻¹ times `scale`.
  void addSlopes(const CurvePiece& piece, double scale, Index begin, Index end, Eigen::Matrix4d& moments,
                 Eigen::Array4d& residual) const {
    for (Index i = begin; i < end; ++i) {
      const Seconds time = targets_->times[i];
      const double u = (time - piece.origin) * scale;
      const Cubic slopes = scale * Cubic(0, 1, 2 * u, 3 * u * u);
      const Cubic weighted = targets_->slopeWeights[i] * slopes;
      moments.noalias() += weighted * slopes.transpose();
      residual += (targets_->slopes[i] - piece.slopeAt(time)) * weighted.array();
    }
  }

  void addPiece(const Jacobian& jacobian, CurvePiece piece, double scale, Index begin, Index end,
                Index firstUnknown, Equations& sum) const {
    Eigen::Array4d low = Eigen::Array4d::Zero();
    Eigen::Array4d high = Eigen::Array4d::Zero();
    Eigen::Array4d residual = Eigen::Array4d::Zero();
    for (Index i = begin; i < end; ++i) {
      const Seconds time = targets_->times[i];
      const double u = (time - piece.origin) * scale;
      const Eigen::Array4d weighted = targets_->weights[i] * Eigen::Array4d(1, u, u * u, u * u * u);
      low += weighted;
      high += u * u * u * weighted;
      residual += (targets_->values[i] - piece.valueAt(time)) * weighted;
    }
    Eigen::Matrix4d moments;
    moments << low[0], low[1], low[2], low[3], low[1], low[2], low[3], high[1], low[2], low[3], high[1],
        high[2], low[3], high[1], high[2], high[3];
    if (!targets_->slopes.empty()) {
      addSlopes(piece, scale, begin, end, moments, residual);
    }
    const Jacobian weighted = moments.lazyProduct(jacobian);
    for (Index row = 0; row < kBand; ++row) {
      sum.right[firstUnknown + row] += jacobian.col(row).dot(residual.matrix());
      for (Index column = row; column < kBand; ++column) {
        sum.matrix[firstUnknown + row][column - row] += jacobian.col(row).dot(weighted.col(column));
      }
    }
  }

  const Curve* curve_;
  const CurveTargets* targets_;
  bool smooth_;
  std::vector<SlopeGradient> gradients_;
};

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
  curve.forEachPiece(targets.times, 0, [&](const CurvePiece&, Index begin, Index end) {
    double low = 1e300;
    double high = -1e300;
#pragma omp simd reduction(min : low) reduction(max : high)
    for (Index i = begin; i < end; ++i) {
      const double value = targets.values[i] - targets.outerSlope * targets.times[i];
      low = value < low ? value : low;
      high = value > high ? value : high;
    }
    gaps[curve.countUpTo(targets.times[begin])] = {low, high};
  });
  std::vector<Bounds> bounds;
  for (Index i = 0; i < curve.size(); ++i) {
    const double present = curve[i].value - targets.outerSlope * curve[i].time;
    const double low = std::min(gaps[i].low, gaps[i + 1].low);
    const double high = std::max(gaps[i].high, gaps[i + 1].high);
    const double margin = std::max(0.0, high - low) / 2;
    bounds.push_back({std::min(present, low - margin), std::max(present, high + margin)});
  }
  return bounds;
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
  equations.solve();
  std::vector<Point> points = curve.copyOfPoints();
  for (Index i = 0; i < curve.size(); ++i) {
    if (!std::isfinite(equations.right[2 * i] + equations.right[2 * i + 1])) {
      return curve;
    }
    if (!points[i].locked) {
      const TimeRange reach = reachOf(curve, i, targets);
      const Seconds step = std::clamp(equations.right[2 * i + 1], reach.start, reach.end);
      const double level = points[i].value - targets.outerSlope * points[i].time + equations.right[2 * i];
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
    const Equations equations = Linearisation(best, targets).equations();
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
